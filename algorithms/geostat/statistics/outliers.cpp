#include "geostat/statistics/outliers.h"

#include <numeric>

#include "geostat/base/parallel.h"
#include "geostat/geometry/point_index.h"
#include "geostat/samples/distribution.h"
#include "geostat/samples/unassayed.h"

namespace orestat {
namespace {

/// Chi-squared with one degree of freedom, at 95%.
constexpr double kCriticalValue = 3.84;

std::vector<double> krigeHawkinsLimits(const Samples& samples, const CapOptions& options,
                                       Monitor& monitor) {
  if (samples.size() < 3) {
    throw Error(
        i18n("There are %1 samples, too few to judge one by its neighbours. Use a fixed cap.",
             samples.size()));
  }
  const std::size_t count = std::min(options.neighbours, samples.size() - 1);
  const double n = real(count);
  const PointIndex index(locationsOf(samples), &monitor);
  std::vector<double> means(samples.size());
  std::vector<double> variances(samples.size());
  parallelChunks(samples.size(), 512, monitor, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      Distribution around;
      for (const PointIndex::Hit& hit : index.nearest(samples[i].at, count + 1)) {
        if (hit.index != i && around.atoms().size() < count)
          around.add(samples[hit.index].value, 1);
      }
      around.finish();
      means[i] = around.mean();
      variances[i] = around.variance() * n / (n - 1);
    }
  });
  const double pooled =
      std::accumulate(variances.begin(), variances.end(), 0.0) / real(samples.size());
  for (std::size_t i = 0; i < means.size(); ++i) {
    means[i] +=
        std::sqrt(kCriticalValue * (options.ownVariance ? variances[i] : pooled) * (n + 1) / n);
  }
  return means;
}

}  // namespace

Samples capOutliers(Samples samples, const CapOptions& options, Monitor& monitor) {
  const Samples graded = withoutBarren(samples);
  std::vector<double> limits;
  if (options.method == CapMethod::kKrigeHawkins) {
    limits = krigeHawkinsLimits(graded, options, monitor);
  } else if (options.method == CapMethod::kPercentile) {
    limits.assign(samples.size(), Distribution(graded).quantile(options.percentile / 100));
    monitor.info(i18n("Cap: %1.", limits.front()));
  } else {
    if (!options.cap) throw Error(i18n("A fixed cap needs its grade. Set CAP."));
    limits.assign(samples.size(), *options.cap);
  }
  auto limit = limits.begin();
  for (Sample& sample : samples) {
    if (hasGrade(sample)) sample.value = std::min(sample.value, *limit++);
  }
  // A grade that was filled in from an outlier must follow it down.
  if (graded.size() < samples.size()) {
    std::vector<Sample*> all;
    for (Sample& sample : samples) all.push_back(&sample);
    fillGrades(all);
  }
  return samples;
}

CapEffect effectOfCapping(const Samples& before, const Samples& after) {
  CapEffect effect;
  double metal = 0;
  for (std::size_t i = 0; i < before.size(); ++i) {
    const double amount = before[i].weight * before[i].thickness;
    effect.outliers += hasGrade(before[i]) && after[i].value < before[i].value ? 1 : 0;
    effect.metalRemoved += amount * (before[i].value - after[i].value);
    metal += amount * before[i].value;
  }
  if (effect.outliers > 0) effect.metalRemoved /= metal;
  return effect;
}

}  // namespace orestat
