#include "geostat/rocks/sample_path.h"

#include <array>
#include <numeric>
#include <set>

#include "geostat/geometry/point_index.h"
#include "geostat/inference/expected_anisotropy.h"
#include "geostat/inference/variogram_parameters.h"

namespace orestat {
namespace {

SequentialPath pathAmong(const Samples& samples, const Monitor& monitor) {
  constexpr std::size_t kNeighbours = 12;
  Silent silent(monitor);
  return {locationsOf(samples),
          kNeighbours,
          expectedAnisotropy(samples),
          Random(1),
          silent,
          {},
          nullptr,
          fabricOf(samples)};
}

}  // namespace

SamplePath::SamplePath(const Samples& samples, const Monitor& monitor)
    : monitor_(monitor),
      depositSize_(orestat::depositSize(locationsOf(samples))),
      path_(pathAmong(samples, monitor)) {}

VecchiaFactor SamplePath::factor(const std::vector<VariogramModel>& models) const {
  return {path_, BatchVariogram(models), monitor_};
}

std::vector<std::size_t> subsampleOfSides(const std::vector<Point>& places,
                                          const std::vector<bool>& sides, std::size_t count,
                                          const Monitor& monitor) {
  constexpr std::size_t kFewestGroupsOfSide = 8;
  if (places.size() <= count) {
    std::vector<std::size_t> all(places.size());
    std::iota(all.begin(), all.end(), 0);
    return all;
  }
  const PointIndex index(places, &monitor);
  std::set<std::size_t> chosen;
  std::array<std::size_t, 2> groups{};
  for (const std::size_t centre : Random(1).choose(places.size(), places.size())) {
    std::size_t& ofSide = groups[sides[centre] ? 1 : 0];
    if (chosen.size() >= count && ofSide >= kFewestGroupsOfSide) continue;
    ++ofSide;
    const std::vector<PointIndex::Hit> near = index.nearest(places[centre], 17);
    for (const std::size_t rank : {0, 1, 4, 16}) chosen.insert(near[rank].index);
  }
  return {chosen.begin(), chosen.end()};
}

}  // namespace orestat
