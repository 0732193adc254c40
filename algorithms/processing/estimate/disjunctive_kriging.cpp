#include "geostat/gaussian/disjunctive_kriging.h"

#include "processing/catalogue.h"
#include "processing/estimate/recipes.h"
#include "ui/report/gaussian_section.h"

namespace orestat {
namespace {

constexpr auto kOutputAnamorphosis = P{P::kTableOut, "OUTPUT_ANAMORPHOSIS", Tr("Anamorphosis"),
                                       Tr("The Hermite coefficients, by order.")}
                                         .onRequest();

void estimate(Run& run) {
  Estimation estimation(run, i18n("disjunctive kriging"));
  const bool named = estimation.study.domains.named();
  Schema schema{.columns = {{"order", Column::kInteger}, {"coefficient"}}};
  if (named) schema.columns.push_back({"domain", Column::kText});
  LayerWriter* table = run.wants(kOutputAnamorphosis)
                           ? &run.layerWriter(kOutputAnamorphosis, schema, {i18n("Anamorphosis")})
                           : nullptr;
  estimation.plan([&](DomainSetup& setup) {
    DomainPlan plan = planDisjunctiveKriging(setup);
    const auto& series =
        static_cast<const DisjunctiveKriging&>(*plan.estimator).anamorphosis().coefficients();
    for (std::size_t k = 0; table != nullptr && k < series.size(); ++k) {
      std::vector<Cell> cells{wholeNumber(k), series[k]};
      if (named) cells.emplace_back(setup.name);
      table->add(cells);
    }
    return plan;
  });
  estimation.finish();
}

}  // namespace

DomainPlan planDisjunctiveKriging(DomainSetup& setup) {
  const SharedSamples samples = shared(setup.declusteredSamples());
  const Samples scores = withScores(*samples);
  const VariogramModel model =
      setup.model(scores, i18n("the normal scores of %1", setup.study.fields[0]));
  model.requireSill(i18n("Disjunctive kriging"));
  const SearchOptions search = setup.searchFor(model);
  const auto estimator = std::make_shared<DisjunctiveKriging>(
      samples, model, setup.run.count(kPolynomials), search, setup);
  const Distribution grades(*samples);
  if (grades.variance() > 0) {
    const double reached = estimator->anamorphosis().variance() / grades.variance();
    setup.info(i18n("The polynomials reach %1 of the variance.", percent(reached, 4)));
    if (reached < 0.95)
      setup.warn(i18n(
          "The polynomials reach only %1 of the variance. Raise POLYNOMIALS, or cap the outliers.",
          percent(reached)));
    const BivariateCheck pairs(scores, setup);
    if (Report* report = setup.details()) {
      report->heading(setup.titled(i18n("Anamorphosis")));
      addAnamorphosis(*report, estimator->anamorphosis(), grades, setup.study.fields[0]);
      addBivariateCheck(*report, pairs, setup.study.fields[0]);
    }
  }
  return {samples, search, estimator};
}

Algorithm disjunctiveKrigingAlgorithm() {
  return {"disjunctivekriging",
          Group::kEstimate,
          Tr("Disjunctive kriging"),
          Tr("kriging,estimate,probability,recoverable,Hermite,anamorphosis"),
          Tr("Gives each block's probability of being ore and its recoverable metal, as well as "
             "its grade, "
             "without simulation.\n"
             "Each cutoff adds the probability that the block is above it, and the metal above it "
             "as grade x "
             "probability. For a bedded deposit, choose grade x thickness as the field. The mean "
             "is taken as "
             "the same throughout, so split trends into domains. The report checks the assumption "
             "that pairs of "
             "scores are Gaussian."),
          estimatorParameters({.distribution = true},
                              {kScoreModel, kPolynomials, kWeightField, kOutputAnamorphosis}),
          estimatorResults(),
          estimate};
}

}  // namespace orestat
