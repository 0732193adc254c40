#pragma once

#include <vector>

#include "geostat/base/monitor.h"
#include "geostat/geometry/polygon.h"

namespace orestat {

/// The area of each point's Voronoi cell inside `within`. The points are distinct.
/// GEOS's diagram would serve, but it is one long call that cannot be cancelled.
std::vector<double> voronoiAreas(const std::vector<Point>& points, const Polygon& within,
                                 Monitor& monitor);

}  // namespace orestat
