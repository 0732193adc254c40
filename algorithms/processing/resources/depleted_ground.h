#pragma once

#include <map>

#include "geostat/counting/selection.h"
#include "processing/inputs/block_model.h"

namespace orestat {

/// What DEPLETION leaves of blocks of any shape.
class DepletedGround {
 public:
  /// DEPLETION need not be set.
  DepletedGround(Run& run, const Frame& frame, const BlockModel& blocks, const Domains& domains);

  /// What is mined out of every group; empty if nothing is.
  [[nodiscard]] const Polygon& polygon() { return ofGroup("").polygon; }
  /// What is left of block.areas[domain].
  double areaLeft(const Block& block, std::size_t domain);
  /// Says how much was taken out, and warns where that is none or is not exact.
  void report(double tonnes, Monitor& monitor) const;

 private:
  struct Mined {
    Polygon polygon;
    /// For each domain, its own part of the polygon; not bounded where it has none.
    std::vector<Domains> parts;
  };
  const Mined& ofGroup(const std::string& group);

  const Monitor& monitor_;
  const Domains& domains_;
  bool given_;
  std::optional<std::size_t> groupColumn_;
  DrawnAreas areas_;
  std::map<std::string, Mined> byGroup_;
  /// Blocks whose ore could lie on either side of the polygon's edge.
  std::size_t doubtful_ = 0;
};

}  // namespace orestat
