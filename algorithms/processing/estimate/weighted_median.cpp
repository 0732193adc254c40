#include "geostat/local/weighted_median.h"

#include "geostat/fitting/auto_fit.h"
#include "geostat/fitting/implied_model.h"
#include "geostat/samples/declustering.h"
#include "processing/catalogue.h"
#include "processing/estimate/recipes.h"

namespace orestat {
namespace {

constexpr auto kDistanceWeight =
    P{P::kChoice, "DISTANCE_WEIGHT", Tr("Distance weight"),
      Tr("How a sample's weight falls with its distance from the block's centre.")}
        .among(Tr("Distance ratio|Inverse|Inverse square|Exponential"));
constexpr auto kExponent = P{P::kNumber, "EXPONENT", Tr("Exponent"),
                             Tr("The ratio's power (empty: 2), or k in exp(-k x distance) (empty: "
                                "2 over the drill spacing).")}
                               .atLeast(0)
                               .optional()
                               .advanced();
constexpr auto kClusterWeights = P{P::kFlag, "CLUSTER_WEIGHTS", Tr("Use cluster weights"),
                                   Tr("Lowers the weight of samples that lie in a crowd.")}
                                     .byDefault(1);

std::optional<VariogramModel> modelIfPossible(DomainSetup& setup) {
  if (setup.givenModels().empty() && setup.samples->size() < kFewestToFit) {
    setup.warn(
        i18n("There are too few samples to fit a variogram, so the variance stays empty. Give a "
             "MODEL to fill it."));
    return std::nullopt;
  }
  return setup.model(*setup.samples, setup.study.fields[0]);
}

}  // namespace

DomainPlan planWeightedMedian(DomainSetup& setup) {
  const Run& run = setup.run;
  const SearchOptions search = setup.searchWithoutModel(kFewNeighbours);
  WeightedMedianOptions options{run.choice<DistanceWeight>(kDistanceWeight),
                                run.optionalNumber(kExponent).value_or(2),
                                search.ellipse,
                                {run.choice<QuantileRule>(kQuantileRule)},
                                modelIfPossible(setup)};
  Samples samples = *setup.samples;
  if (options.distanceWeight == DistanceWeight::kExponential && !run.has(kExponent) &&
      samples.size() > 1) {
    options.exponent = roundToDigits(2 / typicalSpacing(samples), 3);
    setup.info(i18n("Exponent: %1.", options.exponent));
  }
  if (run.number(kClusterWeights) != 0 && samples.size() > 1) {
    const double radius =
        run.has(kClusterRadius)
            ? run.number(kClusterRadius)
            : clusterRadiusFor(samples, options.model ? effectiveRange(*options.model) : 0);
    const double area =
        (setup.study.domains.bounded() ? setup.area() : outlineOf(samples, setup)).area();
    setup.info(i18n("Cluster weights: radius %1, in an area of %2.", radius, area));
    samples = withWeights(samples, clusterWeights(samples, radius, area, setup));
  }
  setup.warn(
      i18n("Medians of skewed grades understate the metal. Do not count metal from this estimate "
           "alone."));
  const SharedSamples weighted = shared(std::move(samples));
  return {weighted, search, std::make_shared<WeightedMedian>(weighted, options)};
}

Algorithm weightedMedianAlgorithm() {
  return {"weightedmedian",
          Group::kEstimate,
          Tr("Weighted median"),
          Tr("median,robust,estimate,outliers,gold"),
          Tr("A robust estimate for few, erratic samples: the median of the neighbours, weighted "
             "by distance "
             "and against clustering. One extreme assay cannot lift a block.\n"
             "The bands are the estimate and its estimation variance under the model. Medians of "
             "skewed grades "
             "understate the metal, so use it to outline ore, not to count it."),
          estimatorParameters(
              {.distribution = true, .maxSamples = kFewNeighbours},
              {kDistanceWeight, kExponent, kClusterWeights, kClusterRadius, kQuantileRule, kModel}),
          estimatorResults(),
          [](Run& run) { runEstimator(run, i18n("weighted median"), planWeightedMedian); }};
}

}  // namespace orestat
