#pragma once

#include <optional>
#include <vector>

#include "geostat/geometry/space.h"

namespace orestat {

/// The plane that most of the points follow. Least median of squares (Rousseeuw 1984) finds the
/// points that lie far off it, and least squares fits the rest, through their centre. The order
/// of the points does not matter. Nothing is returned for points on a line.
std::optional<Plane> fitPlane(std::vector<Point3> points);

/// The two planes, far apart in attitude, that nine tenths of a folded sheet of points turn least
/// from. One lies across both limbs, and the other may be the fold's axial plane.
std::vector<Plane> planesAcrossFold(std::vector<Point3> points);

/// The indices of the points that lie much farther from the plane than most do, the farthest
/// first. Only the plane's attitude counts, not its origin.
std::vector<std::size_t> farFromPlane(const std::vector<Point3>& points, const Plane& plane);

}  // namespace orestat
