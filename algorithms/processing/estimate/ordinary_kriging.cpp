#include "geostat/kriging/linear_kriging.h"
#include "geostat/local/tuning.h"
#include "processing/catalogue.h"
#include "processing/estimate/recipes.h"

namespace orestat {
namespace {

constexpr auto kResetNegativeWeights =
    P{P::kFlag, "RESET_NEGATIVE_WEIGHTS", Tr("Reset negative weights"),
      Tr("Keeps estimates within the range of their neighbours, at the cost of a little "
         "precision.")}
        .advanced();
constexpr auto kLocalDistribution =
    P{P::kFlag, "LOCAL_DISTRIBUTION", Tr("Add the local distribution"),
      Tr("Reads the weights as probabilities, as inverse distance does. Cutoffs and quantiles turn "
         "it on.")}
        .advanced();

}  // namespace

DomainPlan planOrdinaryKriging(DomainSetup& setup) {
  const Run& run = setup.run;
  const VariogramModel model = setup.model(*setup.samples, setup.study.fields[0]);
  const SearchOptions search = setup.searchFor(model);
  const KrigingSolver solver({setup.samples, model}, search, setup);
  LinearKrigingOptions options{.withThickness = setup.withThickness(),
                               .resetNegativeWeights = run.flag(kResetNegativeWeights)};
  const auto planned = [&] {
    return DomainPlan{setup.samples, search, std::make_shared<LinearKriging>(solver, options)};
  };
  if (run.flag(kLocalDistribution) || run.flag(kCalibrate) ||
      !distributionRequest(run).bands().empty()) {
    setup.info(i18n(
        "The local distribution is that of sample grades near each target, not of block grades."));
    options.local = {.rule = run.choice<QuantileRule>(kQuantileRule)};
    if (run.flag(kCalibrate))
      options.local->calibration = calibrate(planned(), setup.declusteredSamples(), setup);
  }
  return planned();
}

Algorithm ordinaryKrigingAlgorithm() {
  return {"ordinarykriging",
          Group::kEstimate,
          Tr("Ordinary kriging"),
          Tr("kriging,estimate,interpolate,block,grade,variance"),
          Tr("The standard estimate of block grades. Start here.\n"
             "Choose the samples and their grade, and run: a variogram is fitted and a grid is "
             "chosen, and "
             "the log says how. The bands are the estimate and its kriging variance, which grows "
             "away from "
             "the drilling.\n"
             "Kriged blocks are smoother than real ones. To count tonnes above a cutoff, use "
             "Estimate resource."),
          estimatorParameters(
              {.linear = true, .distribution = true},
              {kModel, kResetNegativeWeights, kLocalDistribution, kQuantileRule, kCalibrate}),
          estimatorResults(),
          [](Run& run) { runEstimator(run, i18n("ordinary kriging"), planOrdinaryKriging); }};
}

}  // namespace orestat
