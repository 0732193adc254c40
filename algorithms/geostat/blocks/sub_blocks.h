#pragma once

#include <functional>

#include "geostat/base/monitor.h"
#include "geostat/geometry/grid.h"
#include "geostat/geometry/polygon.h"

namespace orestat {

struct SubBlock {
  Box box;
  /// The index of its cell in the grid.
  std::size_t parent;
  /// Its share inside the orebody.
  double fraction;

  /// Whether it would be counted, were blocks counted whole.
  [[nodiscard]] bool mostlyInside() const { return fraction >= 0.5; }
};

/// How often a cell must be halved for F(R) = R P / 4A to be at most `limit`, where R is the longer
/// side of the smallest block, and P and A are the orebody's perimeter and area.
int halvingsFor(const Grid& grid, const Polygon& orebody, double limit);

/// Visits every block that holds any of the orebody. Those that its edge crosses are split in four.
void forEachSubBlock(const Grid& grid, const Polygon& orebody, int halvings, Monitor& monitor,
                     const std::function<void(const SubBlock&)>& visit);

}  // namespace orestat
