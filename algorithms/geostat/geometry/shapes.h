#pragma once

#include <vector>

#include "geostat/geometry/polygon.h"

// Polygon operations, by GEOS.
namespace orestat {

Polygon unite(const std::vector<Polygon>& polygons);
Polygon intersect(const Polygon& a, const Polygon& b);
/// The convex hull, grown by `margin`. Empty when that has no area.
Polygon hullAround(const std::vector<Point>& points, double margin);
/// A point that is surely inside.
Point interiorPoint(const Polygon& polygon);

}  // namespace orestat
