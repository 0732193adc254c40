#include "geostat/local/tuning.h"
#include "processing/catalogue.h"
#include "processing/estimate/recipes.h"
#include "ui/report/report.h"

namespace orestat {
namespace {

constexpr auto kPower =
    P{P::kNumber, "POWER", Tr("Power"),
      Tr("Weights fall with distance to this power. Higher powers favour the nearest sample.")}
        .byDefault(2)
        .atLeast(0);
constexpr auto kOptimisePower =
    P{P::kFlag, "OPTIMISE_POWER", Tr("Choose the power by cross-validation"),
      Tr("Tries 0.5 to 6, and keeps the one with the least error.")};
constexpr auto kDraws = kRealisations.byDefault(0).atLeast(0).advanced().explained(
    Tr("Independent draws from each cell's distribution, a band each. They have no spatial "
       "correlation."));
constexpr Result kPowerUsed{"POWER_USED", Tr("Power used")};

}  // namespace

DomainPlan planIdw(DomainSetup& setup) {
  Run& run = setup.run;
  const SearchOptions search = setup.searchWithoutModel(kFewNeighbours);
  InverseDistanceOptions options{run.number(kPower),    search.ellipse,
                                 setup.withThickness(), {run.choice<QuantileRule>(kQuantileRule)},
                                 run.count(kDraws),     run.count(kSeed)};
  if (run.flag(kOptimisePower)) {
    const PowerSweep sweep = sweepPowers(setup.samples, options, search, setup);
    options.power = sweep.best;
    setup.info(i18n("Power: %1, which has the least cross-validation error.", sweep.best));
    if (Report* report = setup.details()) {
      report->heading(setup.titled(i18n("Power")));
      report->chart({i18n("Power"), i18n("RMSE"), {{Series::kLineAndDots, sweep.errors}}},
                    i18n("The cross-validation error of each power."));
    }
  }
  if (!setup.study.domains.named()) run.set(kPowerUsed, options.power);
  const auto planned = [&] {
    return DomainPlan{setup.samples, search,
                      std::make_shared<InverseDistance>(setup.samples, options)};
  };
  if (run.flag(kCalibrate))
    options.local.calibration = calibrate(planned(), setup.declusteredSamples(), setup);
  return planned();
}

Algorithm idwAlgorithm() {
  return {
      "idw",
      Group::kEstimate,
      Tr("Inverse distance, with uncertainty"),
      Tr("IDW,inverse distance,estimate,interpolate,uncertainty,quantile"),
      Tr("For deposits with too few samples for a variogram. It estimates each cell's centre.\n"
         "Each weight is read as the probability that the cell has that sample's grade, which "
         "gives a "
         "median, two standard deviations, quantiles and probabilities above cutoffs. These "
         "intervals tend "
         "to be too narrow: the report shows by how much, and they can be calibrated. The search "
         "ellipse "
         "also shapes the distances."),
      estimatorParameters(
          {.support = false, .linear = true, .distribution = true, .maxSamples = kFewNeighbours},
          {kPower, kOptimisePower, kPlainWeightField, kQuantileRule, kCalibrate, kDraws, kSeed}),
      estimatorResults() + std::vector{kPowerUsed},
      [](Run& run) { runEstimator(run, i18n("inverse distance"), planIdw); }};
}

}  // namespace orestat
