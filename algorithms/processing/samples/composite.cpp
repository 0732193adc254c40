#include "geostat/drillholes/compositing.h"
#include "processing/catalogue.h"
#include "processing/samples/drill_output.h"

namespace orestat {
namespace {

constexpr auto kGradeFields =
    P{P::kNames, "GRADE_FIELDS", Tr("Grades"),
      Tr("Columns of the assays, such as Cu;Ni. Empty: every column of numbers.")}
        .optional();
constexpr auto kLength =
    P{P::kNumber, "LENGTH", Tr("Length"),
      Tr("Of a composite, or a bench's height. Empty: the usual sample length.")}
        .positive()
        .optional();
constexpr auto kMethod = P{P::kChoice, "METHOD", Tr("Method"),
                           Tr("Bottom up leaves the odd length at the top of each domain.")}
                             .among(Tr("Bottom up|Top down|Bench"));
constexpr auto kMinCoverage =
    P{P::kNumber, "MIN_COVERAGE", Tr("Least coverage"),
      Tr("The share of the length that must be sampled. 0 keeps all the metal.")}
        .byDefault(0.5)
        .atLeast(0)
        .atMost(1);
constexpr auto kUnsampled = P{P::kChoice, "UNSAMPLED", Tr("Unsampled core"),
                              Tr("Between a hole's first and last rows. Choose zero where core was "
                                 "not assayed because it looked barren.")}
                                .among(Tr("Leave out|Zero"));
constexpr auto kResiduals =
    P{P::kChoice, "RESIDUALS", Tr("Short ends"),
      Tr("Where a domain or a bench ends. Drop needs the least coverage of a whole composite. "
         "Merge joins an end under half the length to a longer neighbour, and keeps one without.")}
        .among(Tr("Drop|Merge into a neighbour|Keep"))
        .optional();
constexpr auto kBenchLevel =
    P{P::kNumber, "BENCH_LEVEL", Tr("Bench level"), Tr("The elevation of any one bench's floor.")}
        .byDefault(0)
        .advanced();
constexpr auto kOutput = P{P::kLayerOut, "OUTPUT", Tr("Composites"),
                           Tr("3D points, with each grade and the length behind it.")};

/// It may be barren core, but it may also be overburden, or another hole's parent.
void warnOfUnloggedCore(const std::vector<Hole>& holes, Monitor& monitor) {
  const auto late =
      std::ranges::count_if(holes, [](const Hole& hole) { return hole.assaysFrom > kTouching; });
  if (late == 0) return;
  monitor.warn(
      i18n("%1 holes have no row at the collar. Core above a hole's first row, or below its last, "
           "is left out and dilutes nothing. To count it as 0, add rows without a grade.",
           late));
}

void warnOfMissingDensities(const DrillDatabase& database, Monitor& monitor) {
  const auto lacksOne = [](const Hole& hole) {
    return std::ranges::any_of(hole.intervals, [](const Interval& one) {
      return one.isAssayed() && std::isnan(one.density);
    });
  };
  if (std::ranges::any_of(database.holes, lacksOne))
    monitor.warn(i18n("Intervals without a density take the mean, %1.", database.meanDensity));
}

/// A pass of its own, since the output's history must hold the result before it is opened.
std::vector<MetalAccount> countMetal(Run& run, const Drilling& drilling,
                                     const CompositeOptions& options) {
  std::vector<MetalAccount> metal = drilling.database.metal;
  for (const Hole& hole : drilling.database.holes) {
    run.stopIfCancelled();
    compositeHole(hole, options, metal);
  }
  reportMetal(run, drilling, metal, Tr("%1 x length: %2 in the assays, %3 in the composites."));
  std::vector<std::string> shares;
  for (std::size_t g = 0; g < metal.size(); ++g) {
    if (std::abs(metal[g].droppedShare()) >= 1e-7)
      shares.push_back(
          compose("%1 %2", drilling.grades[g].column, percent(metal[g].droppedShare())));
  }
  if (!shares.empty()) {
    const bool dropsEnds = options.residuals == ShortEnds::kDrop;
    run.warn(i18n("Some of the metal is dropped, in composites with less than MIN_COVERAGE: %1.",
                  join(shares, ", ")) +
             (dropsEnds ? " " + i18n("RESIDUALS can keep the short ends.") : ""));
  }
  return metal;
}

std::vector<std::string> rulesOf(const Run& run, const Drilling& drilling,
                                 const CompositeOptions& options) {
  const std::array methods{Tr("Composites are %1 long, from the bottom up."),
                           Tr("Composites are %1 long, from the top down."),
                           Tr("Composites span benches %1 high.")};
  const std::array residuals{
      Tr("A grade needs assays over %1 of a whole composite."),
      Tr("Short ends join a neighbour, and a grade needs assays over %1 of its composite."),
      Tr("Short ends are kept, and a grade needs assays over %1 of its composite.")};
  std::vector<std::string> rules{
      drilling.source,
      compose(methods.at(static_cast<std::size_t>(options.method)).str(), options.length),
      compose(residuals.at(static_cast<std::size_t>(options.residuals)).str(),
              percent(options.minCoverage)),
      options.unsampledIsZero ? i18n("Unsampled core counts as 0.")
                              : i18n("Unsampled core is left out.")};
  if (!drilling.domainColumn.empty())
    rules.push_back(i18n("No composite crosses a change of '%1'.", drilling.domainColumn));
  if (run.has(kDensityField))
    rules.push_back(i18n("Grades are weighted by the density '%1'.", run.text(kDensityField)));
  return rules;
}

void writeComposites(Run& run, const Drilling& drilling, const CompositeOptions& options) {
  const bool withDomain = !drilling.domainColumn.empty();
  const bool withDensity = run.has(kDensityField);
  const bool byBench = options.method == CompositeMethod::kBench;
  Schema schema{Schema::kPoints3D, drilling.crs, {{"hole", Column::kText}, {"from"}, {"to"}}};
  for (const SampleHistory::Grade& grade : drilling.grades)
    schema.columns.insert(schema.columns.end(), {{grade.column}, {grade.column + "_length"}});
  if (withDomain) schema.columns.push_back({"domain", Column::kText});
  if (withDensity) schema.columns.push_back({"density"});
  if (byBench) schema.columns.push_back({"bench"});
  LayerWriter& writer =
      run.layerWriter(kOutput, schema, {i18n("Composites"), drilling.grades.front().column});
  const std::vector<Hole>& holes = drilling.database.holes;
  std::vector<MetalAccount> counted(drilling.grades.size());
  for (std::size_t h = 0; h < holes.size(); ++h) {
    run.progress(0.2 + 0.8 * share(h, holes.size()));
    for (const Composite& piece : compositeHole(holes[h], options, counted)) {
      run.stopIfCancelled();
      std::vector<Cell> cells{holes[h].name, piece.from, piece.to};
      for (std::size_t g = 0; g < piece.grades.size(); ++g)
        cells.insert(cells.end(), {piece.grades[g], piece.lengths[g]});
      if (withDomain) cells.emplace_back(piece.domain);
      if (withDensity) cells.emplace_back(piece.density);
      if (byBench) cells.emplace_back(piece.bench);
      const Point3 middle = holes[h].trace.at((piece.from + piece.to) / 2);
      writer.add(cells, Vertex{{middle.x, middle.y}, middle.z});
    }
  }
}

void composite(Run& run) {
  const Drilling drilling = readDrilling(run, nullptr, kGradeFields);
  const std::vector<Hole>& holes = drilling.database.holes;
  if (run.has(kDensityField)) warnOfMissingDensities(drilling.database, run);
  reportProblems(run, drilling.database.problems);
  const CompositeOptions options{chooseCompositeLength(holes, run.optionalNumber(kLength), run),
                                 run.choice<CompositeMethod>(kMethod),
                                 run.number(kBenchLevel),
                                 run.flag(kUnsampled),
                                 run.number(kMinCoverage),
                                 run.choice<ShortEnds>(kResiduals)};
  if (options.unsampledIsZero) warnOfUnloggedCore(holes, run);
  const std::vector<MetalAccount> metal = countMetal(run, drilling, options);
  SampleHistory history = historyOf(drilling);
  history.addStep(run, i18n("Composite drillholes"), rulesOf(run, drilling, options),
                  metal.front().droppedShare());
  recordProblems(history.steps.back(), drilling.database.problems);
  history.passOn(run);
  writeComposites(run, drilling, options);
  writeTraces(run, drilling, history);
}

}  // namespace

Algorithm compositeAlgorithm() {
  return {"composite",
          Group::kSamples,
          Tr("Composite drillholes"),
          Tr("drillhole,composite,desurvey,collar,survey,assay,lithology,bench,trace"),
          Tr("Turns collar, survey and assay tables into 3D samples of equal length, which is what "
             "estimators "
             "assume.\n"
             "Holes are desurveyed by minimum curvature, and no composite crosses a change of "
             "domain. Every fault in "
             "the tables is listed, and the log accounts for all the metal."),
          drillParameters({kGradeFields, kLogDomainField, kMethod, kLength, kUnsampled,
                           kMinCoverage.advanced(), kResiduals.advanced(), kDensityField,
                           kBenchLevel}) +
              drillOutputs(kOutput),
          drillResults(),
          composite};
}

}  // namespace orestat
