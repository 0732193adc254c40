#include "geostat/samples/distribution.h"
#include "processing/catalogue.h"
#include "processing/estimate/recipes.h"
#include "processing/inputs/line_input.h"
#include "ui/axis.h"
#include "ui/report/report.h"

namespace orestat {
namespace {

constexpr auto kOutput = P{P::kTableOut, "OUTPUT", Tr("Ranking"),
                           Tr("Each estimator's cross-validation errors, best first.")}
                             .optional();
constexpr Result kBest{"BEST", Tr("The id of the best estimator"), true};
constexpr std::size_t kMostTested = 5000;

struct Entrant {
  Algorithm algorithm;
  DomainPlan (*recipe)(DomainSetup&);
  Validation validation{};
  ErrorSummary errors{};
  /// Why it could not run.
  std::string note{};

  [[nodiscard]] double rankedBy() const { return errors.count > 0 ? errors.rmse : kInfinity; }
};

void compete(Run& run, const Study& study, Entrant& entrant) {
  Silent silent(run);
  ModelRecord models(run, study.domains);
  try {
    entrant.validation = crossValidate(planDomains(run, study, models, silent, entrant.recipe),
                                       silent, {kMostTested});
    entrant.errors = entrant.validation.summary();
  } catch (const Error& failure) {
    entrant.note = failure.what();
    run.info(i18n("%1 was left out: %2", entrant.algorithm.name.str(), entrant.note));
  }
}

/// Among those within 2% of the least error, the first listed: the list runs from the usual to the
/// exotic.
std::string recommendation(const std::vector<Entrant>& listed, const Entrant& best) {
  const Entrant& plain = *std::ranges::find_if(
      listed, [&](const Entrant& one) { return one.rankedBy() <= 1.02 * best.rankedBy(); });
  if (plain.algorithm.id == best.algorithm.id)
    return i18n("Use %1: it has the least error.", best.algorithm.name.str());
  return i18n("Use %1: it is within 2% of the least error, which %2 has, and it assumes less.",
              plain.algorithm.name.str(), best.algorithm.name.str());
}

void compare(Run& run) {
  const Study study(run);
  std::vector<Entrant> listed{{ordinaryKrigingAlgorithm(), planOrdinaryKriging},
                              {idwAlgorithm(), planIdw},
                              {simpleKrigingAlgorithm(), planSimpleKriging},
                              {universalKrigingAlgorithm(), planUniversalKriging},
                              {nearestNeighbourAlgorithm(), planNearestNeighbour},
                              {weightedMedianAlgorithm(), planWeightedMedian},
                              {indicatorKrigingAlgorithm(), planIndicatorKriging},
                              {lognormalKrigingAlgorithm(), planLognormalKriging},
                              {disjunctiveKrigingAlgorithm(), planDisjunctiveKriging},
                              {simulateAlgorithm(), planMultiGaussian}};
  for (std::size_t i = 0; i < listed.size(); ++i) {
    run.progress(share(i, listed.size() + 1));
    compete(run, study, listed[i]);
  }
  if (run.has(kSecondaryFields)) {
    Study joint = study;
    joint.addSecondaries(run.layer(kInput));
    compete(run, joint, listed.emplace_back(Entrant{cokrigingAlgorithm(), planCokriging}));
  }
  std::vector<Entrant> ranked = listed;
  std::ranges::stable_sort(ranked, {}, &Entrant::rankedBy);
  const Entrant& best = ranked.front();
  if (best.errors.count == 0)
    throw Error(i18n("The samples are too few for any to be estimated from the others."));
  run.set(kBest, std::string(best.algorithm.id));
  run.info(recommendation(listed, best));

  const Schema schema{.columns = {{"rank", Column::kInteger},
                                  {"estimator", Column::kText},
                                  {"rmse"},
                                  {"mae"},
                                  {"bias"},
                                  {"correlation"},
                                  {"samples", Column::kInteger},
                                  {"note", Column::kText}}};
  const std::string title = i18n("%1 (estimators compared)", study.subject);
  LayerWriter* writer = run.wants(kOutput) ? &run.layerWriter(kOutput, schema, {title}) : nullptr;
  TextTable table{{i18n("Rank"), i18n("Estimator"), i18n("RMSE"), i18n("Mean absolute error"),
                   i18n("Bias"), i18n("Correlation"), i18n("Samples")}};
  for (const Entrant& one : ranked) {
    const ErrorSummary& errors = one.errors;
    const double r = errors.count > 0 ? correlation(valuesOf(one.validation.samples),
                                                    one.validation.estimates.band("estimate"))
                                      : kNoValue;
    const Cell rank = errors.count > 0 ? wholeNumber(table.rows.size() + 1) : Cell();
    if (writer != nullptr)
      writer->add({rank, std::string(one.algorithm.id), errors.rmse, errors.mae, errors.bias, r,
                   wholeNumber(errors.count), one.note});
    table.rows.push_back({textOf(rank), one.algorithm.name.str(), groupedNumber(errors.rmse),
                          groupedNumber(errors.mae), groupedNumber(errors.bias, 3),
                          groupedNumber(r, 3), groupedNumber(real(errors.count))});
  }
  if (!run.wants(kOutputReport)) return;
  Report report(title);
  report.summarise(recommendation(listed, best));
  report.heading(i18n("Ranking"));
  report.table(table);
  for (const Entrant& one : std::span(ranked).first(2)) {
    report.chart({i18n("Observed %1", study.fields[0]),
                  i18n("Estimate"),
                  {{Series::kDots, zip(valuesOf(one.validation.samples),
                                       one.validation.estimates.band("estimate"))}},
                  {},
                  true},
                 one.algorithm.name.str());
  }
  report.recommend(recommendation(listed, best) + " " +
                   i18n("This judges estimates at points. For tonnes above a cutoff, simulate."));
  run.writeReport(kOutputReport, report);
}

}  // namespace

Algorithm compareEstimatorsAlgorithm() {
  return {"compareestimators",
          Group::kValidate,
          Tr("Compare estimators"),
          Tr("compare,cross-validation,ranking,choose"),
          Tr("Cross-validates every estimator on the same samples, each with its defaults, and "
             "ranks them by their error.\n"
             "Differences of a per cent or two are chance. Look at the bias too: it becomes an "
             "error in the metal."),
          Parameters{kInput, kField,
                     kSecondaryFields.explained(Tr("Adds cokriging with these fields.")),
                     kHoleField, kLeaveOut,
                     kBoundary.advanced().explained(
                         Tr("With the domain field, keeps the domains' samples apart.")),
                     kDomainField, kShift.advanced()} +
              lineParameters() + sampleRules() + Parameters{kOutput, kOutputReport},
          {kBest, kSamplesUsed, kSamplesSkipped},
          compare};
}

}  // namespace orestat
