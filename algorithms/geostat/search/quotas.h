#pragma once

#include <vector>

#include "geostat/search/search_options.h"

namespace orestat {

/// Counts one target's neighbours against the limits for each sector and each hole.
/// Steps are from the target, in the space where the search ellipse is a circle.
class Quotas {
 public:
  explicit Quotas(const SearchOptions& options);

  /// Counts the sample in, unless its sector or its hole is full.
  bool admit(Point step, int hole);
  /// False when the box lies wholly in full sectors. Without this, a target at the edge of the
  /// drilling would read every sample in search of some for its empty sectors.
  [[nodiscard]] bool hasRoomIn(const Box& steps) const;

 private:
  [[nodiscard]] long turnsAt(double angle) const;
  [[nodiscard]] std::size_t sectorOf(long turns) const;

  std::size_t perSector_;
  std::size_t perHole_;
  std::vector<std::size_t> inSector_;
  std::vector<int> holes_;
  bool anyFull_ = false;
};

}  // namespace orestat
