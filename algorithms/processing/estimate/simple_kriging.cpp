#include "geostat/kriging/linear_kriging.h"
#include "processing/catalogue.h"
#include "processing/estimate/recipes.h"

namespace orestat {
namespace {

constexpr auto kMean =
    P{P::kNumber, "MEAN", Tr("Mean grade"),
      Tr("Estimates tend to it away from the samples. Empty: the declustered mean.")}
        .optional();

}  // namespace

DomainPlan planSimpleKriging(DomainSetup& setup) {
  const VariogramModel model = setup.model(*setup.samples, setup.study.fields[0]);
  model.requireSill(i18n("Simple kriging"));
  const std::optional<double> given = setup.run.optionalNumber(kMean);
  Sample mean = given && !setup.withThickness() ? Sample() : meanOf(setup.declusteredSamples());
  mean.value = given.value_or(mean.value);
  if (!given) setup.info(i18n("Mean: %1 (declustered).", mean.value));
  const SearchOptions search = setup.searchFor(model);
  return {setup.samples, search,
          std::make_shared<LinearKriging>(
              KrigingSolver({setup.samples, model, Trend::kKnownMean}, search, setup),
              LinearKrigingOptions{setup.withThickness(), mean})};
}

Algorithm simpleKrigingAlgorithm() {
  return {
      "simplekriging",
      Group::kEstimate,
      Tr("Simple kriging"),
      Tr("kriging,estimate,interpolate,mean"),
      Tr("Kriging for a domain whose mean grade is known and the same throughout.\n"
         "Away from the samples, estimates return to that mean, so a rich hole at the edge is not "
         "smeared outwards. The bands are the estimate and its kriging variance."),
      estimatorParameters({.linear = true}, {kModel, kMean}),
      estimatorResults(),
      [](Run& run) { runEstimator(run, i18n("simple kriging"), planSimpleKriging); }};
}

}  // namespace orestat
