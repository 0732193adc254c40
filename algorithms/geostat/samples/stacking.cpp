#include "geostat/samples/stacking.h"

#include <tuple>

#include "geostat/base/random.h"
#include "geostat/geometry/point_index.h"
#include "geostat/samples/distribution.h"

// On one surface, the step from a point to its nearest neighbour in plan runs along that surface.
// In a stack it leaves the surface: it runs down the same hole, or to another bench.
namespace orestat {
namespace {

constexpr std::size_t kFewestPoints = 6;
constexpr std::size_t kMostTried = 400;
/// The sine of 40°. Holes are seldom flatter than that, and surfaces seldom fold so sharply.
constexpr double kLeavesSurface = 0.64;
/// The sine of 60°.
constexpr double kSteep = 0.866;
constexpr double kStackedShare = 0.4;

Point inPlan(const Point3& point) { return {point.x, point.y}; }

/// The slope of the least-squares plane. Across a single line of points it is taken as level.
Point slopeThrough(const std::vector<Point3>& points, const std::vector<PointIndex::Hit>& chosen) {
  Point centre;
  for (const auto& hit : chosen)
    centre = centre + (1 / real(chosen.size())) * inPlan(points[hit.index]);
  double xx = 0;
  double xy = 0;
  double yy = 0;
  Point rise;
  for (const auto& hit : chosen) {
    const Point offset = inPlan(points[hit.index]) - centre;
    xx += square(offset.x);
    xy += offset.x * offset.y;
    yy += square(offset.y);
    rise = rise + (points[hit.index].z - points[chosen.front().index].z) * offset;
  }
  const double ridge = 1e-4 * (xx + yy);
  if (ridge == 0) return {};
  xx += ridge;
  yy += ridge;
  return (1 / (xx * yy - square(xy))) * Point{yy * rise.x - xy * rise.y, xx * rise.y - xy * rise.x};
}

/// The standard deviation of the points' heights above a plane with that slope.
double scatterAbout(Point slope, const std::vector<Point3>& points,
                    const std::vector<PointIndex::Hit>& chosen) {
  std::vector<double> heights;
  for (const auto& hit : chosen) {
    heights.push_back(points[hit.index].z - dot(slope, inPlan(points[hit.index])));
  }
  return std::sqrt(Distribution(heights).variance());
}

/// Whether the step from `point` to `other` leaves the surface through the points around it.
bool leavesSurface(const Point3& point, const Point3& other, const std::vector<Point3>& points,
                   const PointIndex& index) {
  const Point step = inPlan(other) - inPlan(point);
  const double rise = other.z - point.z;
  const double distance = length(other - point);
  if (step == Point{}) return true;
  if (std::abs(rise) <= kLeavesSurface * distance) return false;
  // The surface is fitted over a third of the points, so that it cannot follow a single hole.
  const auto around = index.nearest(inPlan(point), std::max(kFewestPoints, points.size() / 3));
  const Point slope = slopeThrough(points, around);
  const double level = 1 / std::sqrt(1 + squaredLength(slope));
  if (level * std::abs(rise - dot(slope, step)) > kLeavesSurface * distance) return true;
  // A bundle of long, parallel holes is fitted by a steep plane, but is far too thick to be one.
  return std::abs(rise) > kSteep * distance &&
         level * scatterAbout(slope, points, around) > 1.5 * distance;
}

PointIndex indexInPlan(const std::vector<Point3>& points) {
  std::vector<Point> places(points.size());
  std::ranges::transform(points, places.begin(), inPlan);
  return PointIndex(std::move(places));
}

}  // namespace

std::optional<ElevationSpan> stackedSpan(std::vector<Point3> points) {
  std::erase_if(points, [](const Point3& point) { return std::isnan(point.z); });
  if (points.size() < kFewestPoints) return std::nullopt;
  const auto [lowest, highest] = std::ranges::minmax(points, {}, &Point3::z);
  if (lowest.z == highest.z) return std::nullopt;
  const auto key = [](const Point3& point) { return std::tuple(point.x, point.y, point.z); };
  std::ranges::sort(points, {}, key);
  const auto same = [&](Point3 one, Point3 other) { return key(one) == key(other); };
  points.erase(std::unique(points.begin(), points.end(), same), points.end());

  std::vector<Point3> tried;
  for (const std::size_t i : Random(1).choose(std::min(kMostTried, points.size()), points.size())) {
    tried.push_back(points[i]);
  }
  const PointIndex all = indexInPlan(points);
  const PointIndex few = indexInPlan(tried);
  std::size_t stacked = 0;
  for (const Point3& point : tried) {
    const auto nearest = all.nearest(inPlan(point), 2);
    const Point3& other =
        points[nearest[key(points[nearest[0].index]) == key(point) ? 1 : 0].index];
    if (leavesSurface(point, other, tried, few)) ++stacked;
  }
  if (share(stacked, tried.size()) < kStackedShare) return std::nullopt;
  return ElevationSpan{lowest.z, highest.z};
}

}  // namespace orestat
