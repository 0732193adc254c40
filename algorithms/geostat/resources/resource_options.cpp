#include "geostat/resources/resource_options.h"

namespace orestat {

ResourceSamples ResourceSamples::select(const std::vector<std::size_t>& indices) const {
  const auto some = [&](const auto& all) {
    std::remove_cvref_t<decltype(all)> kept;
    for (std::size_t i = 0; i < indices.size() && !all.empty(); ++i)
      kept.push_back(all[indices[i]]);
    return kept;
  };
  ResourceSamples chosen{some(samples), {}, some(densities)};
  for (const std::vector<double>& grades : otherGrades) chosen.otherGrades.push_back(some(grades));
  return chosen;
}

}  // namespace orestat
