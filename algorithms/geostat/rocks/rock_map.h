#pragma once

#include <vector>

#include "geostat/geometry/grid.h"
#include "geostat/geometry/polygon.h"
#include "geostat/simulation/realisations.h"

namespace orestat {

/// Each rock's chance at any place in a box: the share of the realisations that have it there.
class RockMap {
 public:
  /// The samples are tidy, and each has a rock below `rockCount`.
  RockMap(const Samples& samples, const std::vector<int>& rocks, std::size_t rockCount,
          const Box& box, const SimulationOptions& options, Monitor& monitor);

  /// They add up to 1.
  [[nodiscard]] std::vector<double> chancesAt(Point place) const;
  [[nodiscard]] std::size_t likeliestAt(Point place) const;
  /// For each rock, the part of `area` where it is the likeliest. They leave no gap and do not
  /// overlap.
  [[nodiscard]] std::vector<Polygon> polygons(const Polygon& area, const Monitor& monitor) const;

 private:
  void smooth();

  std::size_t rockCount_;
  /// Follows the drill spacing, so that neither the time nor the contacts depend on a cell size.
  Grid lattice_;
  /// For each of its cells, each rock's.
  std::vector<double> chances_;
};

}  // namespace orestat
