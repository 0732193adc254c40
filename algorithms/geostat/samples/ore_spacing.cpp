#include "geostat/samples/ore_spacing.h"

#include "geostat/geometry/point_index.h"
#include "geostat/samples/distribution.h"
#include "geostat/samples/drilled_ground.h"

namespace orestat {

double oreSpacing(std::span<const Sample> samples) {
  constexpr double kClearlyCloser = 2.0 / 3;
  constexpr double kFinestShare = 0.2;
  const double typical = typicalSpacing(samples);
  if (!(typical > 0)) return typical;

  std::vector<Point> places = locationsOf(samples);
  places.erase(std::unique(places.begin(), places.end()), places.end());
  const PointIndex index(std::move(places));
  Samples chosen = subsample(samples, 5000);
  std::vector<double> spacings;
  for (const Sample& sample : chosen) {
    spacings.push_back(std::sqrt(index.nearest(sample.at, 4).back().squaredDistance));
  }
  const double widest = widestPattern(spacings);
  // Each sample becomes its accumulation. Weighted by area, one wide hole in ore would outvote a
  // whole pipe, and unweighted, any infill would win. Its spacing is the geometric mean of those
  // two weights.
  const bool hasGrades = !allEqual(samples);
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    chosen[i].value = chosen[i].thickness * (hasGrades ? chosen[i].value : 1);
    chosen[i].weight = std::min(spacings[i], widest);
  }
  // The highest values are cut, so that one bonanza cannot decide.
  const double highest = Distribution(valuesOf(chosen)).quantile(0.95);
  chosen = withValues(std::move(chosen), [&](double value) { return std::min(value, highest); });
  const Distribution accumulations(chosen);
  if (accumulations.lowest() == accumulations.highest()) return typical;
  const double mean = accumulations.mean();

  Distribution byMetal;
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    byMetal.add(spacings[i], chosen[i].weight * (chosen[i].value - mean));
  }
  byMetal.finish();
  if (byMetal.empty()) return typical;
  const double spacing =
      std::max(byMetal.quantile(0.5, QuantileRule::kStep), kFinestShare * widest);
  return spacing < kClearlyCloser * typical ? spacing : typical;
}

}  // namespace orestat
