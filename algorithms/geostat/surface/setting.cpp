#include "geostat/surface/setting.h"

#include "geostat/base/quantile.h"
#include "geostat/geometry/point_index.h"

namespace orestat {
namespace {

/// A guess that is too low would cut real ore, so it is never below the nearest point.
GroundLevel groundThrough(std::vector<Point3> points) {
  std::vector<Point> places;
  for (const Point3 point : points) places.push_back({point.x, point.y});
  return [points = std::move(points),
          index = std::make_shared<const PointIndex>(std::move(places))](Point place) {
    const std::vector<PointIndex::Hit> near = index->nearest(place, 4);
    double sum = 0;
    double total = 0;
    for (const PointIndex::Hit hit : near) {
      sum += points[hit.index].z / (hit.squaredDistance + 1e-6);
      total += 1 / (hit.squaredDistance + 1e-6);
    }
    return std::max(sum / total, points[near.front().index].z);
  };
}

}  // namespace

bool liesFlat(const Surface& surface, std::span<const Point> places) {
  constexpr double kSteepestBed = 35;
  std::vector<double> rises;
  for (std::size_t i = 0; i < places.size(); i += places.size() / 200 + 1)
    rises.push_back(std::abs(surface.normalNear(surface.spanAt(places[i]).middle).z));
  return !rises.empty() &&
         quantileOf(std::move(rises), 0.5) > std::cos(kSteepestBed * kRadiansPerDegree);
}

bool mantlesGround(std::span<const Point> places, std::span<const double> tops,
                   std::span<const double> depths) {
  constexpr std::size_t kFewest = 8;
  std::vector<Point> known;
  std::vector<std::size_t> indices;
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (std::isnan(tops[i] + depths[i])) continue;
    known.push_back(places[i]);
    indices.push_back(i);
  }
  if (known.size() < kFewest || 10 * known.size() < 9 * places.size()) return false;
  const PointIndex index(known);
  double topSteps = 0;
  double depthSteps = 0;
  for (const std::size_t i : indices) {
    for (const PointIndex::Hit hit : index.nearest(places[i], 5)) {
      topSteps += square(tops[i] - tops[indices[hit.index]]);
      depthSteps += square(depths[i] - depths[indices[hit.index]]);
    }
  }
  return depthSteps < topSteps / 4;
}

GroundLevel groundOfCollars(std::vector<Point3> collars, std::span<const Point3> ore) {
  constexpr std::size_t kFewest = 8;
  if (collars.size() < kFewest) return {};
  std::vector<Point> places;
  for (const Point3 collar : collars) places.push_back({collar.x, collar.y});
  const double tolerance = spacingOf(places) / 4;
  const GroundLevel ofCollars = groundThrough(collars);
  std::size_t farAbove = 0;
  for (const Point3 point : ore) {
    const double height = point.z - ofCollars({point.x, point.y});
    farAbove += height > tolerance ? 1 : 0;
    // Ore that a hole has cut is under the ground, whatever the collars around it say.
    if (height > 0) collars.push_back(point + Point3{0, 0, tolerance});
  }
  return 30 * farAbove > ore.size() ? GroundLevel() : groundThrough(std::move(collars));
}

}  // namespace orestat
