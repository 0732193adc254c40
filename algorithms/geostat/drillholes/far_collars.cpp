#include "geostat/drillholes/far_collars.h"

namespace orestat {

std::vector<FarCollar> findFarCollars(const std::vector<Point3>& collars, double reach) {
  constexpr double kTimesAsFar = 10;
  if (collars.size() < 3) return {};
  const auto median = [&](double Point3::*axis) {
    std::vector<double> values(collars.size());
    std::ranges::transform(collars, values.begin(), axis);
    std::ranges::sort(values);
    return values[values.size() / 2];
  };
  const Point3 middle{median(&Point3::x), median(&Point3::y), median(&Point3::z)};
  std::vector<FarCollar> all;
  for (std::size_t i = 0; i < collars.size(); ++i) all.push_back({i, length(collars[i] - middle)});
  std::ranges::stable_sort(all, {}, &FarCollar::distance);
  for (std::size_t nearer = all.size() / 2 + 1; nearer < all.size(); ++nearer) {
    const double limit = kTimesAsFar * std::max(all[nearer - 1].distance, reach);
    if (all[nearer].distance <= limit) continue;
    all.erase(all.begin(), all.begin() + static_cast<std::ptrdiff_t>(nearer));
    for (FarCollar& one : all) {
      const Point3 at = collars[one.index];
      one.swapped = length(Point3{at.y, at.x, at.z} - middle) < limit / 3;
      int neighbours = 0;
      for (auto other = all.begin(); other != all.end() && neighbours < 2; ++other) {
        const double apart = length(collars[other->index] - at);
        neighbours += apart > 0 && apart < limit ? 1 : 0;
      }
      one.inGroup = neighbours == 2;
    }
    return all;
  }
  return {};
}

}  // namespace orestat
