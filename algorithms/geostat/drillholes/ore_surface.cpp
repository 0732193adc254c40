#include "geostat/drillholes/ore_surface.h"

#include "geostat/base/roots.h"
#include "geostat/geometry/plane_fit.h"
#include "geostat/geometry/point_index.h"

namespace orestat {
namespace {

/// The fitted plane, unless the holes run along it, as they do when all are in one fence, or it is
/// far from the given attitude. With neither, the ore is taken to lie square to the holes.
Plane planeThrough(const std::vector<OreSurface::Pierce>& pierces,
                   const std::optional<Plane>& attitude) {
  constexpr double kFlattestCut = 0.2;
  constexpr double kMostDisagreement = 45;
  std::vector<Point3> points;
  Point3 drilled;
  for (const auto& [at, direction] : pierces) {
    points.push_back(at);
    drilled = drilled + (dot(drilled, direction) < 0 ? -1 : 1) * direction;
  }
  if (const std::optional<Plane> fitted = fitPlane(points)) {
    double cut = 0;
    for (const auto& pierce : pierces) cut += std::abs(dot(pierce.direction, fitted->normal()));
    if (cut > kFlattestCut * real(pierces.size()) &&
        (!attitude || fitted->angleTo(*attitude) < kMostDisagreement))
      return *fitted;
  }
  return Plane::squareTo(attitude ? attitude->normal() : drilled, centreOf(points));
}

}  // namespace

OreSurface::OreSurface(const std::vector<Pierce>& pierces, const std::optional<Plane>& attitude)
    : plane_(planeThrough(pierces, attitude)) {
  std::vector<Point> places;
  for (const Pierce& pierce : pierces) {
    const Point3 onPlane = plane_.toSection(pierce.at);
    places.push_back({onPlane.x, onPlane.y});
    offsets_.push_back(onPlane.z);
  }
  index_ = std::make_unique<PointIndex>(std::move(places));
}

OreSurface::~OreSurface() = default;

// The bend is the median offset of the nearest intercepts, weighted by inverse squared distance.
// A mean would be dragged away by one hole that cuts another lens.
double OreSurface::offsetOf(Point3 point) const {
  constexpr std::size_t kNeighbours = 6;
  const Point3 onPlane = plane_.toSection(point);
  std::vector<std::pair<double, double>> neighbours;
  double total = 0;
  for (const PointIndex::Hit hit : index_->nearest({onPlane.x, onPlane.y}, kNeighbours))
    total += neighbours.emplace_back(offsets_[hit.index], 1 / (hit.squaredDistance + 1e-6)).second;
  std::ranges::sort(neighbours);
  std::vector<double> ranks;
  std::vector<double> offsets;
  double below = 0;
  for (const auto& [offset, weight] : neighbours) {
    ranks.push_back(below + weight / 2);
    offsets.push_back(offset);
    below += weight;
  }
  return onPlane.z - interpolate(ranks, offsets, total / 2);
}

std::vector<double> OreSurface::crossings(const Trace& trace, double end) const {
  constexpr int kSteps = 32;
  const auto offsetAt = [&](double depth) { return offsetOf(trace.at(depth)); };
  std::vector<double> depths;
  double before = offsetAt(0);
  for (int i = 1; i <= kSteps && end > 0; ++i) {
    const double depth = end * i / kSteps;
    const double after = offsetAt(depth);
    if (after == 0) depths.push_back(depth);
    if (before * after < 0) depths.push_back(rootBetween(offsetAt, end * (i - 1) / kSteps, depth));
    before = after;
  }
  return depths;
}

}  // namespace orestat
