#pragma once

#include <vector>

#include "geostat/base/monitor.h"
#include "geostat/geometry/polygon.h"

// Polygon operations, by GEOS.
namespace orestat {

Polygon unite(const std::vector<Polygon>& polygons);
/// Unites a few at a time, so that it can be cancelled. It is quickest when polygons that are close
/// in the list are close on the map.
Polygon uniteMany(std::vector<Polygon> polygons, const Monitor& monitor);
/// The part of `a` that lies outside `b`.
Polygon subtract(const Polygon& a, const Polygon& b);
Polygon intersect(const Polygon& a, const Polygon& b);
/// The convex hull, grown by `margin`. Empty when that has no area.
Polygon hullAround(const std::vector<Point>& points, double margin);
/// A point that is surely inside.
Point interiorPoint(const Polygon& polygon);

}  // namespace orestat
