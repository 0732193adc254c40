#include "geostat/drillholes/compositing.h"
#include "geostat/samples/distribution.h"
#include "processing/catalogue.h"
#include "processing/samples/drill_input.h"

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
constexpr auto kBenchLevel =
    P{P::kNumber, "BENCH_LEVEL", Tr("Bench level"), Tr("The elevation of any one bench's floor.")}
        .byDefault(0)
        .advanced();
constexpr auto kOutput = P{P::kLayerOut, "OUTPUT", Tr("Composites"),
                           Tr("3D points, with each grade and the length behind it.")};

double chooseLength(Run& run, const std::vector<Hole>& holes) {
  Distribution lengths;
  double total = 0;
  for (const Hole& hole : holes) {
    total += hole.intervals.back().to - hole.intervals.front().from;
    for (const Interval& one : hole.intervals) {
      if (one.isAssayed()) lengths.add(one.length(), 1);
    }
  }
  if (lengths.empty())
    throw Error(i18n("No interval has a grade. Check GRADE_FIELDS and MISSING_VALUES."));
  lengths.finish();
  const double length = run.optionalNumber(kLength).value_or(
      roundToDigits(lengths.quantile(0.5, QuantileRule::kStep), 3));
  if (!run.has(kLength)) run.info(i18n("Length: %1.", length));
  if (total / length > 2e7)
    throw Error(i18n("There would be more than 20,000,000 composites. Use a larger LENGTH."));
  if (length < 0.6 * lengths.mean()) {
    run.warn(
        i18n("The length is well below the mean sample length, %1. Split samples repeat their "
             "grade, which hides the nugget.",
             lengths.mean()));
  }
  return length;
}

/// It may be barren core, but it may also be overburden, or another hole's parent.
void warnOfUnloggedCore(const std::vector<Hole>& holes, Monitor& monitor) {
  const auto late = std::ranges::count_if(
      holes, [](const Hole& hole) { return hole.intervals.front().from > kTouching; });
  if (late == 0) return;
  monitor.warn(
      i18n("%1 holes have no row at the collar. Core above a hole's first row, or below its last, "
           "is left out and dilutes nothing. To count it as 0, add rows without a grade.",
           late));
}

Schema schemaFor(const Run& run, const Drilling& drilling) {
  Schema schema{Schema::kPoints3D, drilling.crs, {{"hole", Column::kText}, {"from"}, {"to"}}};
  for (const std::string& grade : drilling.grades)
    schema.columns.insert(schema.columns.end(), {{grade}, {grade + "_length"}});
  if (run.has(kLogDomainField)) schema.columns.push_back({"domain", Column::kText});
  if (run.has(kDensityField)) schema.columns.push_back({"density"});
  return schema;
}

void composite(Run& run) {
  const Drilling drilling = readDrilling(run, run.names(kGradeFields), kGradeFields.name);
  const std::vector<Hole>& holes = drilling.database.holes;
  reportProblems(run, drilling.database.problems);
  const CompositeOptions options{chooseLength(run, holes), run.choice<CompositeMethod>(kMethod),
                                 run.number(kBenchLevel), run.flag(kUnsampled)};
  if (options.unsampledIsZero) warnOfUnloggedCore(holes, run);
  const double coverage = run.number(kMinCoverage) * (1 - 1e-9);
  const bool withDomain = run.has(kLogDomainField);
  const bool withDensity = run.has(kDensityField);
  LayerWriter& writer = run.layerWriter(kOutput, schemaFor(run, drilling),
                                        {i18n("Composites"), drilling.grades.front()});
  std::vector<double> kept(drilling.grades.size(), 0.0);
  for (std::size_t h = 0; h < holes.size(); ++h) {
    run.progress(0.2 + 0.8 * share(h, holes.size()));
    for (const Composite& piece : compositeHole(holes[h], options)) {
      run.stopIfCancelled();
      std::vector<Cell> cells{holes[h].name, piece.from, piece.to};
      std::optional<double> density;
      for (std::size_t g = 0; g < kept.size(); ++g) {
        const bool enough =
            !std::isnan(piece.grades[g]) &&
            piece.lengths[g] >= coverage * std::max(options.length, piece.to - piece.from);
        cells.insert(cells.end(),
                     {enough ? piece.grades[g] : kNoValue, enough ? piece.lengths[g] : 0.0});
        if (enough) kept[g] += piece.grades[g] * piece.masses[g];
        if (enough && !density) density = piece.masses[g] / piece.lengths[g];
      }
      if (!density) continue;
      if (withDomain) cells.emplace_back(piece.domain);
      if (withDensity) cells.emplace_back(*density);
      const Point3 middle = holes[h].trace.at((piece.from + piece.to) / 2);
      writer.add(cells, Vertex{{middle.x, middle.y}, middle.z});
    }
  }
  for (std::size_t g = 0; g < kept.size(); ++g) {
    const double dropped = drilling.metal[g] - kept[g];
    run.info(i18n("%1 x length: %2 in the assays, %3 in the composites.", drilling.grades[g],
                  formatNumber(drilling.metal[g], 9), formatNumber(kept[g], 9)));
    if (std::abs(dropped) > 1e-7 * std::abs(drilling.metal[g])) {
      run.warn(i18n("%1: %2 of the metal is dropped, by MIN_COVERAGE or by the problems listed.",
                    drilling.grades[g], percent(dropped / drilling.metal[g])));
    }
  }
}

}  // namespace

Algorithm compositeAlgorithm() {
  return {"composite",
          Group::kSamples,
          Tr("Composite drillholes"),
          Tr("drillhole,composite,desurvey,collar,survey,assay,bench"),
          Tr("Turns collar, survey and assay tables into 3D samples of equal length, which is what "
             "estimators "
             "assume.\n"
             "Holes are desurveyed by minimum curvature, and no composite crosses a change of "
             "domain. Every fault in "
             "the tables is listed, and the log accounts for all the metal."),
          drillParameters({kGradeFields, kLength, kMethod, kMinCoverage, kUnsampled,
                           kLogDomainField, kDensityField, kBenchLevel},
                          kOutput),
          {kProblems},
          composite};
}

}  // namespace orestat
