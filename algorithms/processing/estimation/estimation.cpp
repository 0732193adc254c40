#include "processing/estimation/estimation.h"

#include "geostat/estimate/inspection.h"
#include "geostat/samples/distribution.h"
#include "processing/inputs/drilling_record.h"
#include "processing/inputs/line_input.h"
#include "processing/inputs/thickness.h"
#include "ui/axis.h"
#include "ui/report/validation_section.h"

namespace orestat {
namespace {

constexpr double kPlanned = 0.15;

}  // namespace

Parameters estimatorParameters(const EstimatorTraits& traits, const Parameters& own) {
  const auto only = [](bool wanted, const Parameters& some) {
    return wanted ? some : Parameters();
  };
  Parameters all =
      Parameters{kInput, kField} + own + Parameters{kExtent, kCellSize, kBoundary} +
      only(traits.maxSamples > 0, {kMaxSamples.byDefault(traits.maxSamples)}) +
      only(traits.distribution, {kCutoffs, kQuantiles}) + lineParameters() +
      Parameters{kCellHeight, kTargets, kParentEstimates, kDomainField} +
      only(traits.support, {kDiscretisation}) +
      only(traits.linear, Parameters{kThicknessField} + thicknessParameters()) +
      only(traits.maxSamples > 0, {kMinSamples}) + ellipseParameters() +
      only(traits.quotas, {kSectors, kMaxPerSector, kMaxPerHole}) +
      only(traits.quotas || traits.maxSamples == 0, {kSearchPasses}) +
      Parameters{kHoleField, kLeaveOut} + sampleRules() +
      Parameters{kDiagnostics, kOutputRaster, kOutputVector, kOutputValidation, kOutputReport};
  // An estimator's own outputs come after the shared ones.
  std::ranges::stable_sort(all, {}, [&](const Parameter& one) {
    return one.isDestination()
               ? 1 + std::ranges::count(own, std::string_view(one.name), &Parameter::name)
               : 0;
  });
  return all;
}

std::vector<Result> estimatorResults() {
  return {kModelUsed, kSamplesUsed, kSamplesSkipped, kCvRmse, kCvMae, kCvBias};
}

void setErrors(Run& run, const ErrorSummary& errors) {
  run.set(kCvRmse, errors.rmse);
  run.set(kCvMae, errors.mae);
  run.set(kCvBias, errors.bias);
}

DistributionRequest distributionRequest(const Inputs& inputs) {
  return {distinctNumbers(inputs, kCutoffs), distinctNumbers(inputs, kQuantiles)};
}

Estimation::Estimation(Run& run, std::string method)
    : study(run), run_(run), method_(std::move(method)), models_(run, study.domains) {
  const bool onlyValidation = run.wants(kOutputValidation) && !run.wants(kOutputRaster) &&
                              !run.wants(kOutputVector) && !run.wants(kOutputReport);
  if (!onlyValidation && !run.onlyPlans()) targets = readTargets(run, study);
}

void Estimation::plan(const std::function<DomainPlan(DomainSetup&)>& recipe) {
  Stage stage(run_, Study::kProgress, kPlanned);
  plan_ = planDomains(run_, study, models_, stage, [&](DomainSetup& setup) {
    DomainPlan domain = recipe(setup);
    std::unique_ptr<Estimator> asked = domain.estimator->clone();
    if (asked->request.bands().empty()) asked->request = distributionRequest(run_);
    domain.estimator = std::move(asked);
    return domain;
  });
  plan_.diagnostics = run_.flag(kDiagnostics);
}

void Estimation::finish() {
  const bool validates = run_.wants(kOutputValidation) || run_.wants(kOutputReport);
  const double estimated = !targets ? kPlanned : validates ? 0.85 : 1;
  Stage estimating(run_, kPlanned, estimated);
  const std::string outcome = targets ? estimate(estimating) : "";
  keepPlan();
  if (!validates) return;

  Stage validating(run_, estimated, 0.95);
  const std::size_t most = run_.wants(kOutputValidation) ? SIZE_MAX : kMostValidatedForReport;
  const Validation validation = crossValidate(plan_, validating, {most, prepare});
  const ErrorSummary errors = validation.summary();
  setErrors(run_, errors);
  if (errors.count < validation.samples.size()) {
    run_.warn(i18n("In cross-validation, %1 of %2 samples could not be estimated from the others.",
                   validation.samples.size() - errors.count, validation.samples.size()));
  }
  if (!targets && validation.estimates.tally.regularised > 0) {
    Tally{.regularised = validation.estimates.tally.regularised}.report(run_);
  }
  if (run_.wants(kOutputValidation)) writeValidation(validation);
  Stage reporting(run_, 0.95, 1);
  if (run_.wants(kOutputReport)) writeReport(outcome, validation, reporting);
}

void Estimation::keepPlan() {
  auto inspection = study.inspection();
  inspection->groups = {{"", plan_, discretisation(run_)}};
  inspection->prepare = prepare;
  if (drive) inspection->estimateBand.clear();
  run_.keep(std::move(inspection));
}

std::string Estimation::estimate(Monitor& monitor) {
  const std::vector<std::string> bands = plan_.bands();
  recordDrilling(run_, ofVariable(study.samples, 0), study.frame.crs());
  const TileSource source = targets->source();
  const TileSink sink = targets->sink(bands, compose("%1 (%2)", study.subject, method_));
  double sum = 0;
  Box range;
  const Tally tally = (drive ? drive : estimateTiles)(
      plan_,
      [&](Tile& tile) {
        if (!source(tile)) return false;
        if (prepare) prepare(tile);
        return true;
      },
      [&](Tile& tile) {
        for (std::size_t i = 0; i < tile.values.size(); i += bands.size()) {
          if (std::isnan(tile.values[i])) continue;
          sum += tile.values[i];
          range.include(Point{tile.values[i], 0});
        }
        sink(tile);
      },
      monitor);
  tally.report(run_);
  if (tally.estimated == 0) {
    std::string nothing = i18n(
        "Nothing was estimated. Check that the targets lie within the boundary and the search "
        "radius.");
    run_.warn(nothing);
    return nothing;
  }
  return i18n("%1 was estimated by %2 on %3. The %4 estimates average %5, and run from %6 to %7.",
              study.fields[0], method_, targets->description(),
              groupedNumber(real(tally.estimated)), groupedNumber(sum / real(tally.estimated)),
              groupedNumber(range.low.x), groupedNumber(range.high.x));
}

void Estimation::writeValidation(const Validation& validation) {
  Schema schema{Schema::kPoints, study.frame.crs(), {{"observed"}, {"error"}}};
  append(schema.columns, realColumns(validation.estimates.bands));
  if (!study.holes.empty()) schema.columns.push_back({"hole", Column::kText});
  if (study.domains.named()) schema.columns.push_back({"domain", Column::kText});
  LayerWriter& writer = run_.layerWriter(
      kOutputValidation, schema, {i18n("%1 (%2, validation)", study.subject, method_), "error"});
  const std::vector<double> errors = validation.errors();
  for (std::size_t i = 0; i < errors.size(); ++i) {
    run_.stopIfCancelled();
    const Sample& sample = validation.samples[i];
    std::vector<Cell> cells{sample.value, errors[i]};
    for (const double value : validation.estimates.row(i)) cells.emplace_back(value);
    if (!study.holes.empty())
      cells.push_back(sample.hole == kNone ? Cell() : study.holes[sample.hole]);
    if (study.domains.named()) cells.emplace_back(study.domains.name(validation.domains[i]));
    writer.add(cells, Vertex{sample.at});
  }
}

void Estimation::writeReport(const std::string& outcome, const Validation& validation,
                             Monitor& monitor) {
  const std::vector<Coverage> coverage =
      intervalCoverage(plan_, monitor, {kMostValidatedForReport, prepare});
  Report report(compose("%1 (%2)", study.subject, method_));
  report.summarise(outcome);
  report.summarise(describeErrors(validation) + " " + describeCoverage(coverage));
  report.heading(i18n("Map"));
  addResultMap(report, *targets->map, study, study.fields[0],
               i18n("The estimates. White dots are samples."));
  if (!models_.used.empty()) {
    report.heading(i18n("Variogram"));
    report.include(models_.charts);
  }
  report.include(models_.details);
  addValidation(report, validation, coverage, study.fields[0]);
  run_.writeReport(kOutputReport, report);
}

void runEstimator(Run& run, std::string method,
                  const std::function<DomainPlan(DomainSetup&)>& recipe) {
  Estimation estimation(run, std::move(method));
  estimation.plan(recipe);
  estimation.finish();
}

void addResultMap(Report& report, Map map, const Study& study, const std::string& legend,
                  const std::string& caption) {
  map.samples = locationsOf(ofVariable(study.samples, 0));
  for (const Domains::Area& area : study.domains.areas()) append(map.outlines, area.polygon.rings);
  map.unit = study.unit();
  report.map(map.svg(legend, Ramp::kGrade), caption);
}

}  // namespace orestat
