#include "geostat/kriging/indicator_kriging.h"

#include "processing/catalogue.h"
#include "processing/estimate/recipes.h"

namespace orestat {
namespace {

constexpr auto kThresholds =
    P{P::kNumbers, "THRESHOLDS", Tr("Thresholds"),
      Tr("Rising grades that split the samples into classes. Empty: the deciles and the cutoffs.")}
        .optional();
constexpr auto kFitEach =
    P{P::kFlag, "FIT_EACH", Tr("Fit a model to each threshold"),
      Tr("Otherwise the model of the threshold nearest the median serves them all.")}
        .advanced();

std::vector<double> thresholdsFor(DomainSetup& setup, const Distribution& grades) {
  if (!setup.run.numbers(kThresholds).empty()) return distinctNumbers(setup.run, kThresholds);
  std::vector<double> thresholds = setup.run.numbers(kCutoffs);
  for (const double p : {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95}) {
    thresholds.push_back(grades.quantile(p, QuantileRule::kStep));
  }
  std::ranges::sort(thresholds);
  thresholds.erase(std::unique(thresholds.begin(), thresholds.end()), thresholds.end());
  setup.info(i18n("Thresholds: %1.", joinNumbers(thresholds, ",")));
  return thresholds;
}

}  // namespace

DomainPlan planIndicatorKriging(DomainSetup& setup) {
  const SharedSamples samples = shared(setup.declusteredSamples());
  const Distribution grades(*samples);
  const std::vector<double> thresholds = thresholdsFor(setup, grades);
  const std::vector<VariogramModel> given = setup.givenModels();
  if (given.size() > 1 &&
      (given.size() != thresholds.size() ||
       (setup.run.has(kThresholds) && thresholds != setup.run.numbers(kThresholds)))) {
    throw Error(
        i18n("MODEL holds %1 models for %2 thresholds. Give one for all, or one for each with "
             "THRESHOLDS in rising order.",
             given.size(), thresholds.size()));
  }
  std::vector<double> modelled = thresholds;
  if (given.size() == 1 || (given.empty() && !setup.run.flag(kFitEach))) {
    modelled = {std::ranges::min(
        thresholds, {}, [&](double t) { return std::abs(grades.probabilityAbove(t) - 0.5); })};
  }
  std::vector<KrigingSetup> systems;
  for (std::size_t k = 0; k < modelled.size(); ++k) {
    const SharedSamples indicators = shared(indicatorsOf(*samples, modelled[k]));
    systems.push_back(
        {indicators, setup.model(*indicators, i18n("the indicator at %1", modelled[k]),
                                 given.empty() ? std::nullopt : std::optional(given[k]))});
  }
  const SearchOptions search = setup.searchFor(systems[systems.size() / 2].model);
  std::vector<KrigingSolver> solvers;
  solvers.reserve(systems.size());
  for (const KrigingSetup& system : systems) solvers.emplace_back(system, search, setup);
  const auto estimator =
      std::make_shared<IndicatorKriging>(samples, thresholds, std::move(solvers));
  estimator->request = distributionRequest(setup.run);
  if (estimator->request.cutoffs.empty())
    estimator->request.cutoffs = distinctNumbers(setup.run, kThresholds);
  return {samples, search, estimator};
}

Algorithm indicatorKrigingAlgorithm() {
  return {"indicatorkriging",
          Group::kEstimate,
          Tr("Indicator kriging"),
          Tr("kriging,estimate,probability,cutoff,MIK"),
          Tr("For erratic or mixed grades. It kriges whether each sample is above a series of "
             "thresholds, so "
             "extreme assays cannot dominate.\n"
             "The bands are the estimate, the variance of the local distribution, and the "
             "probability above each "
             "cutoff (or, without cutoffs, each threshold). For a block these describe "
             "sample-sized points "
             "inside it: a probability is the share of the block that is ore."),
          estimatorParameters(
              {.distribution = true},
              {kThresholds,
               kModel.of("indicator")
                   .explained(Tr("Of the indicators: one for all thresholds, or one for each, "
                                 "split by ';'. Empty: fitted automatically.")),
               kFitEach, kWeightField}),
          estimatorResults(),
          [](Run& run) { runEstimator(run, i18n("indicator kriging"), planIndicatorKriging); }};
}

}  // namespace orestat
