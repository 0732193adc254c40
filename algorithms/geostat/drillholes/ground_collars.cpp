#include "geostat/drillholes/ground_collars.h"

#include "geostat/geometry/point_index.h"

namespace orestat {

std::vector<bool> collarsOnGround(const std::vector<Hole>& holes, double metresPerUnit) {
  constexpr double kFlattestDip = 35;
  constexpr std::size_t kNearby = 32;
  const double site = 10 / metresPerUnit;
  std::vector<Point> places;
  std::vector<double> elevations;
  std::vector<bool> isSteep;
  for (const Hole& hole : holes) {
    const Point3 collar = hole.trace.at(0);
    places.push_back({collar.x, collar.y});
    elevations.push_back(collar.z);
    isSteep.push_back(dipOf(hole.trace.at(1) - collar) >= kFlattestDip);
  }
  std::vector<bool> onGround = isSteep;
  if (holes.empty()) return onGround;
  const PointIndex index(places);
  for (std::size_t h = 0; h < holes.size(); ++h) {
    if (!isSteep[h]) continue;
    for (const PointIndex::Hit hit : index.nearest(places[h], kNearby)) {
      const double distance = std::sqrt(hit.squaredDistance);
      const double rise = elevations[hit.index] - elevations[h];
      // Few hillsides are steeper than 45°.
      if (rise > distance + site || (!isSteep[hit.index] && std::hypot(distance, rise) < site))
        onGround[h] = false;
    }
  }
  return onGround;
}

}  // namespace orestat
