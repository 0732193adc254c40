#include "geostat/samples/open_thickness.h"

#include <tuple>

#include "geostat/base/normal.h"
#include "geostat/geometry/point_index.h"

namespace orestat {

std::vector<double> expectedThicknesses(std::span<const SeenThickness> holes) {
  constexpr std::size_t kNeighbours = 8;
  std::vector<SeenThickness> whole;
  std::vector<double> expected;
  for (const SeenThickness& hole : holes) {
    expected.push_back(hole.value);
    if (!hole.isOpen && hole.value > 0) whole.push_back(hole);
  }
  if (whole.empty()) return expected;
  std::ranges::sort(whole, {}, [](const SeenThickness& hole) {
    return std::tuple(hole.at.x, hole.at.y, hole.value);
  });
  std::vector<Point> places;
  for (const SeenThickness& hole : whole) places.push_back(hole.at);
  const PointIndex index(std::move(places));
  for (std::size_t i = 0; i < holes.size(); ++i) {
    if (!holes[i].isOpen) continue;
    const std::vector<PointIndex::Hit> near = index.nearest(holes[i].at, kNeighbours);
    double total = 0;
    double logs = 0;
    double squares = 0;
    for (const PointIndex::Hit hit : near) {
      const double weight = 1 / (hit.squaredDistance + 0.02 * near.back().squaredDistance + 1e-12);
      const double logarithm = std::log(whole[hit.index].value);
      total += weight;
      logs += weight * logarithm;
      squares += weight * square(logarithm);
    }
    const double mean = logs / total;
    const double deviation = std::sqrt(std::max(squares / total - square(mean), 1e-18));
    const double above = (mean - std::log(holes[i].value)) / deviation;
    if (above < -6) continue;
    expected[i] = std::max(holes[i].value, std::exp(mean + square(deviation) / 2) *
                                               normalCdf(above + deviation) / normalCdf(above));
  }
  return expected;
}

}  // namespace orestat
