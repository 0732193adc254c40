#include "geostat/samples/declustering.h"
#include "geostat/samples/drilled_ground.h"
#include "geostat/samples/grade_shell.h"
#include "io/layers/sample_reader.h"
#include "processing/catalogue.h"
#include "processing/inputs/parameters.h"
#include "processing/inputs/sample_checks.h"
#include "processing/inputs/sample_frame.h"
#include "processing/inputs/sample_history.h"

namespace orestat {
namespace {

enum class Method { kConvexHull, kDrilledGround, kGradeShell };

constexpr auto kSpacing =
    P{P::kNumber, "SPACING", Tr("Drill spacing"),
      Tr("The outline lies half of this beyond the outer samples. Empty: measured.")}
        .positive()
        .optional();
constexpr auto kMethod =
    P{P::kChoice, "METHOD", Tr("Method"),
      Tr("Drilled ground follows bays and gaps. A grade shell splits it into ore and waste.")}
        .among(Tr("Convex hull|Drilled ground|Grade shell"))
        .optional();
constexpr auto kShellField =
    kField.optional().explained(Tr("For a grade shell. Only the samples with this assay count."));
constexpr auto kCutoff =
    P{P::kNumber, "CUTOFF", Tr("Cutoff"), Tr("For a grade shell: samples above it are ore.")}
        .optional();
constexpr auto kShellThickness =
    kThicknessField.explained(Tr("Holes with a thickness of 0 are waste, though they have no "
                                 "grade. Empty: that of Intercepts."));
constexpr auto kOutlineHoles = kHoleField.explained(
    Tr("The samples down one hole do not set the spacing. Empty: a column with a usual name."));
constexpr auto kOutput =
    P{P::kLayerOut, "OUTPUT", Tr("Outline"),
      Tr("One feature, or for a grade shell two, named ore and waste in the column domain.")};

SampleFields fieldsFor(Run& run, Method method) {
  const Layer& layer = run.layer(kInput);
  SampleFields fields{
      .value = run.text(kShellField),
      .thickness = run.text(kShellThickness),
      .hole = run.has(kOutlineHoles) ? run.text(kOutlineHoles) : usualHoleField(layer)};
  if (method == Method::kGradeShell && !(run.has(kShellField) && run.has(kCutoff))) {
    throw Error(i18n("A grade shell needs a grade and a cutoff. Set FIELD and CUTOFF."));
  }
  if (method != Method::kGradeShell && run.has(kCutoff)) {
    run.warn(i18n("CUTOFF is not used. To outline the ore, set METHOD to Grade shell."));
  }
  // The barren holes of Intercepts have no grade, and without them the shell would not close.
  const bool areIntercepts = layer.findColumn("thickness") && layer.findColumn("accumulation");
  if (run.has(kShellField) && fields.thickness.empty() && areIntercepts)
    fields.thickness = "thickness";
  return fields;
}

DrilledGround groundOf(Run& run, const Samples& samples, Method method) {
  const std::optional<double> given = run.optionalNumber(kSpacing);
  if (!given && boundsOf(samples).diagonal() == 0)
    throw Error(i18n("The samples are all at one place, so they show no spacing. Set SPACING."));
  if (method == Method::kConvexHull) {
    const double spacing = given ? *given : typicalSpacing(samples);
    run.info(i18n("Drill spacing: %1.", spacing));
    return {convexOutlineOf(samples, spacing), spacing};
  }
  DrilledGround ground = drilledGround(samples, {given}, run);
  run.info(given ? i18n("Drill spacing: %1.", *given)
                 : i18n("Drill spacing: measured around each hole, up to %1.", ground.spacing));
  if (ground.loneHoles > 0) {
    run.info(
        i18n("%1 holes lie too far from the others to be joined, so each stands only for a "
             "circle around it. A larger SPACING joins them.",
             ground.loneHoles));
  }
  return ground;
}

GradeShell shellOf(Run& run, const Samples& rows, const Polygon& ground) {
  const Samples samples = tidy(rows, Duplicates::kAverage, run);
  const double cutoff = run.number(kCutoff);
  GradeShell shell = gradeShell(samples, cutoff, ground, run);
  if (shell.ore.empty()) {
    throw Error(i18n("No sample is above the cutoff %1; the highest is %2. Lower CUTOFF.", cutoff,
                     std::ranges::max(valuesOf(samples))));
  }
  run.info(i18n("The shell holds %1 of %2 samples, and %3 of the drilled ground.", shell.oreSamples,
                samples.size(), percent(shell.ore.area() / ground.area())));
  if (shell.waste.empty())
    run.warn(i18n("Every sample is above the cutoff, so there is no waste."));
  if (share(shell.loneOreSamples, shell.oreSamples) > 0.1) {
    run.warn(
        i18n("%1 of the %2 ore samples have only waste around them. The ore is not continuous at "
             "this cutoff, so estimates inside the shell will be too rich. Lower CUTOFF.",
             shell.loneOreSamples, shell.oreSamples));
  }
  return shell;
}

void drawOutline(Run& run) {
  const auto method = run.choice<Method>(kMethod);
  const SampleFields fields = fieldsFor(run, method);
  const Frame frame = frameOfSamples(run);
  const SampleReading reading =
      readSamples(run.layer(kInput), frame.forInput(), fields, numberRules(run), run);
  const Samples samples = sorted(reading.samples);
  const DrilledGround ground = groundOf(run, samples, method);
  SampleHistory::of(run.layer(kInput)).passOn(run);
  Schema schema{method == Method::kConvexHull ? Schema::kPolygons : Schema::kMultiPolygons,
                frame.crs(),
                {{"spacing"}, {"area"}}};
  if (method != Method::kGradeShell) {
    run.layerWriter(kOutput, schema, {i18n("Outline")})
        .add({ground.spacing, ground.area.area()}, ground.area);
    return;
  }
  warnIfNotAGrade(reading, fields, run);
  warnIfStacked(reading, run);
  const GradeShell shell = shellOf(run, samples, ground.area);
  schema.columns.push_back({"domain", Column::kText});
  LayerWriter& writer = run.layerWriter(kOutput, schema, {i18n("%1 (grade shell)", fields.value)});
  writer.add({ground.spacing, shell.ore.area(), std::string("ore")}, shell.ore);
  if (!shell.waste.empty()) {
    writer.add({ground.spacing, shell.waste.area(), std::string("waste")}, shell.waste);
  }
}

}  // namespace

Algorithm outlineAlgorithm() {
  Parameters forShell{kMethod, kShellField, kCutoff, kShellThickness, kOutlineHoles};
  // Models saved before a parameter existed are valid only if it is optional.
  for (const Parameter& rule : numberParameters()) forShell.push_back(rule.optional());
  return {
      "outline",
      Group::kBlocks,
      Tr("Outline of the drilling"),
      Tr("outline,hull,boundary,extrapolation,drilled ground,grade shell,domains"),
      Tr("Where no orebody has been drawn, this is as far as an estimate should go: half a "
         "drill spacing beyond the outer holes. Use it as any estimator's boundary.\n"
         "The convex hull spans every bay and gap. Drilled ground leaves them out, and may have "
         "several parts. A grade shell splits the drilled ground half way between ore and waste "
         "holes. For a resource it is better to simulate that contact, as Estimate resource does."),
      Parameters{kInput, kSpacing, kTargetCrs, kOutput} + forShell,
      {},
      drawOutline};
}

}  // namespace orestat
