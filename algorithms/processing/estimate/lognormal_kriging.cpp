#include "geostat/kriging/lognormal_kriging.h"

#include "processing/catalogue.h"
#include "processing/estimate/recipes.h"

namespace orestat {
namespace {

constexpr auto kLogMean = P{P::kNumber, "LOG_MEAN", Tr("Mean of the logarithms"),
                            Tr("If it is known, for simple kriging. Empty: ordinary kriging.")}
                              .optional()
                              .advanced();

}  // namespace

DomainPlan planLognormalKriging(DomainSetup& setup) {
  const double shift = setup.run.number(kShift);
  const SharedSamples logs = shared(logarithmsOf(*setup.samples, shift));
  const VariogramModel model =
      setup.model(*logs, i18n("the logarithms of %1", setup.study.fields[0]));
  model.requireSill(i18n("Lognormal kriging"));
  const double skewness = Distribution(*logs).skewness();
  if (std::abs(skewness) > 0.5 + 2 * std::sqrt(6 / real(logs->size()))) {
    setup.warn(i18n(
        "The logarithms are skewed (%1), so the grades are not lognormal and the estimates may "
        "be biased. Change SHIFT, or use disjunctive kriging.",
        formatNumber(skewness, 2)));
  }
  const std::optional<double> mean = setup.run.optionalNumber(kLogMean);
  const SearchOptions search = setup.searchFor(model);
  return {
      setup.samples, search,
      std::make_shared<LognormalKriging>(
          KrigingSolver({logs, model, mean ? Trend::kKnownMean : Trend::kConstant}, search, setup),
          shift, mean.value_or(0))};
}

Algorithm lognormalKrigingAlgorithm() {
  return {"lognormalkriging",
          Group::kEstimate,
          Tr("Lognormal kriging"),
          Tr("kriging,estimate,logarithm,skewed,gold"),
          Tr("For skewed grades whose logarithms look normal. It kriges the logarithms and takes "
             "them back "
             "without bias.\n"
             "The bands are the estimate and its variance, and the same for the logarithm. Each "
             "cutoff adds the "
             "probability that the block is above it, and the share of ore inside the block. Check "
             "the bias in "
             "the report: the method is sensitive to the model."),
          estimatorParameters({.distribution = true},
                              {kModel.of("log").explained(
                                   Tr("Of the natural logarithms. Empty: fitted automatically.")),
                               kShift, kLogMean}),
          estimatorResults(),
          [](Run& run) { runEstimator(run, i18n("lognormal kriging"), planLognormalKriging); }};
}

}  // namespace orestat
