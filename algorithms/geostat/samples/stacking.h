#pragma once

#include <optional>
#include <vector>

#include "geostat/geometry/space.h"

namespace orestat {

struct ElevationSpan {
  double lowest;
  double highest;
};

/// The span of Z if the points lie above one another, as the composites of several benches or
/// seams do. Points on one surface are not stacked, however it is tilted or rolls. Points without
/// a Z are left out, and the order of the points does not matter.
std::optional<ElevationSpan> stackedSpan(std::vector<Point3> points);

}  // namespace orestat
