#include "geostat/fitting/variable.h"

#include "geostat/fitting/residuals.h"
#include "geostat/gaussian/normal_scores.h"
#include "geostat/kriging/indicator_kriging.h"
#include "geostat/kriging/lognormal_kriging.h"
#include "geostat/samples/declustering.h"

namespace orestat {

Samples transformed(Samples samples, const VariableOptions& options, Monitor& monitor) {
  for (Sample& sample : samples) sample.variable = 0;
  if (options.variable == Variable::kGrade) return samples;
  if (options.variable == Variable::kResidual)
    return driftResiduals({shared(samples), {}, options.trend});
  if (options.variable == Variable::kLogarithm) return logarithmsOf(samples, options.shift);
  if (options.variable == Variable::kIndicator && options.threshold)
    return indicatorsOf(samples, *options.threshold);
  if (!options.hasWeights) samples = declustered(std::move(samples), {}, monitor);
  if (options.variable == Variable::kNormalScore) return withScores(samples);
  const double median = Distribution(samples).quantile(0.5, QuantileRule::kStep);
  monitor.info(i18n("Indicator threshold: %1.", median));
  return indicatorsOf(samples, median);
}

}  // namespace orestat
