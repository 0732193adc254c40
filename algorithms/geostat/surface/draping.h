#pragma once

#include <vector>

#include "geostat/geometry/polyline.h"
#include "geostat/surface/surface.h"

namespace orestat {

/// Where the part of a body that lies over `ground`, a box on its section, is in the world.
struct BodyExtent {
  BodyExtent(const Surface& surface, const Box& ground);

  Box plan;
  double lowest = kInfinity;
  double highest = -kInfinity;
  /// In degrees. Half of it dips more steeply.
  double dip = 0;
};

/// Where a body lies straight under or over lines on the map, in the coordinates of its section. A
/// line that crosses a steep vein gives a line down its dip.
std::vector<Polyline> drapedOn(const Surface& surface, const BodyExtent& extent,
                               const std::vector<Polyline>& onMap, const Monitor& monitor);

}  // namespace orestat
