#include "processing/resources/resource_input.h"

#include <QCryptographicHash>
#include <QDate>
#include <algorithm>
#include <optional>
#include <set>
#include <vector>

#include "geostat/structure/fabric.h"
#include "io/destinations/staging.h"
#include "processing/estimation/domain_setup.h"
#include "processing/estimation/target_set.h"
#include "processing/inputs/rock_codes.h"
#include "processing/inputs/sample_history.h"
#include "processing/resources/resource_elements.h"
#include "processing/resources/statement_output.h"
#include "processing/resources/tonnage.h"
#include "processing/samples/capping.h"
#include "ui/report/resource_section.h"

namespace orestat {
namespace {

void checkDensities(const std::vector<double>& densities, const std::string& field) {
  const Distribution values(densities);
  if (values.empty()) return;
  if (values.lowest() <= 0) {
    throw Error(
        i18n("'%1' holds a density of %2. Leave it blank where it was not measured, or add that "
             "value to MISSING_VALUES.",
             field, values.lowest()));
  }
  requirePlausibleDensity(values.highest());
}

/// Of the numbers as text, in the samples' tidy order, so that neither the file's format nor the
/// order of its rows changes it.
std::string checksumOf(const ResourceSamples& samples, const ResourceOptions& options,
                       const Selection& selection) {
  QCryptographicHash hash(QCryptographicHash::Sha256);
  const auto add = [&](const std::vector<double>& numbers) {
    hash.addData(QByteArray::fromStdString(joinNumbers(numbers, ",") + "\n"));
  };
  for (const Sample& sample : samples.samples)
    add({sample.at.x, sample.at.y, sample.value, sample.thickness, sample.weight});
  std::ranges::for_each(samples.otherGrades, add);
  add(samples.densities);
  add({samples.groupOf.begin(), samples.groupOf.end()});
  if (!samples.rocks.empty()) add({samples.rocks.begin(), samples.rocks.end()});
  const auto addEdge = [&](Point from, Point) { add({from.x, from.y}); };
  for (const Domains::Area& area : options.domains.areas()) area.polygon.forEachEdge(addEdge);
  for (const DrawnArea& area : selection.depletion) area.polygon.forEachEdge(addEdge);
  if (const Fabric* fabric = fabricOf(samples.samples)) {
    std::vector<Polyline> lines = tidied(fabric->record().trendLines);
    for (const FaultTrace& fault : fabric->faults()) lines.push_back(fault.line());
    for (const Polyline& line : lines) {
      for (const Point vertex : line) add({vertex.x, vertex.y});
    }
  }
  return hash.result().toHex().toStdString();
}

}  // namespace

ResourceOptions readResourceOptions(Run& run, const Study& study) {
  ResourceOptions options{.units = readUnits(run, study.frame)};
  options.variables = {readElements(run, options.units), run.has(kField)};
  checkFactor(kThickness, run.has(kThickness), kThicknessField, run.has(kThicknessField), run);
  checkFactor(kDensity, run.number(kDensity) != 1, kDensityField, run.has(kDensityField), run);
  options.variables.thickness =
      run.has(kThicknessField) ? std::nullopt : std::optional(readThickness(run, study.frame));
  options.variables.density =
      run.has(kDensityField) ? std::nullopt : std::optional(run.number(kDensity));
  if (lowerCase(run.text(kThicknessField)) == "thickness" &&
      SampleHistory::of(run.layer(kInput)).trueThickness == false) {
    run.caution(
        {i18n(
             "These thicknesses are lengths down the hole, which overstate the tonnes unless every "
             "hole is square to this plan or section. Run Project to section on the intercepts, or "
             "give them the orebody's DIP and DIP_DIRECTION."),
         {},
         0.5});
  }

  options.domains = study.domains;
  options.extent = readExtent(run, study);
  options.maxDistance = run.optionalNumber(kMaxDistance).value_or(kInfinity);
  if (run.has(kDiscretisation)) options.discretisation = discretisation(run);

  const int capping = run.choice<int>(kCapping);
  options.capping = capOptions(run, static_cast<CapMethod>(std::max(capping - 1, 0)));
  options.appliesCapping = capping > 0;
  options.comparesCapping = run.wants(kResourceReport);

  options.planning = readPlanning(run, study.domains);
  options.scoreModels = readModels(run, study.domains, kScoresModel);
  options.choosesSampleCount = !run.has(kMaxSamples);
  options.simulation = {run.count(kRealisations), run.count(kSeed), pathOf(run.scratchFile())};
  options.findsPopulations = run.choice<int>(kPopulations) == 0;
  return options;
}

ResourceSamples readResourceSamples(Run& run, const Study& study, DepositVariables& variables) {
  ResourceSamples samples{
      .samples = study.samples, .groups = study.groups, .groupOf = study.groupOf};
  if (!variables.thickness &&
      std::ranges::any_of(study.leastThicknesses, [](double least) { return least >= 0; }))
    samples.leastThicknesses = study.leastThicknesses;
  for (const Element& element : variables.elements) {
    if (variables.hasGrade && &element == &variables.elements.front()) {
      checkUnit(element, valuesOf(study.samples), true, run);
      continue;
    }
    samples.otherGrades.push_back(
        study.valuesOf(element.column, element.isGrade() ? Study::Quantity::kGrade
                                                         : Study::Quantity::kMeasurement));
    if (element.isGrade()) checkUnit(element, samples.otherGrades.back(), false, run);
  }
  if (run.has(kDensityField)) {
    samples.densities = study.valuesOf(run.text(kDensityField), Study::Quantity::kMeasurement);
    // A barren hole has no ore to weigh, so whatever its row holds is no density.
    for (std::size_t i = 0; i < samples.densities.size(); ++i) {
      if (study.samples[i].thickness == 0) samples.densities[i] = kNoValue;
    }
    checkDensities(samples.densities, run.text(kDensityField));
  }
  if (!run.has(kRockField)) return samples;
  RockCodes rocks = readRocks(run, study);
  if (rocks.blanks > 0) {
    run.warn(
        i18n("%1 samples in ore have no rock in '%2'. Each takes that of the holes around it whose "
             "grades are most like its own. The ranges take those rocks as certain.",
             rocks.blanks, run.text(kRockField)));
  }
  variables.rocks = std::move(rocks.names);
  samples.rocks = std::move(rocks.ofSamples);
  return samples;
}

void checkThicknessCutoffs(Run& run, const Study& study, const ResourceOptions& options) {
  const std::vector<double> cutoffs = distinctNumbers(run, kCutoffs);
  if (options.variables.hasGrade || cutoffs.empty() || cutoffs.back() <= 0) return;
  const double factor = thicknessFactor(study.frame, run);
  if (factor == 1) return;
  const Units column{.metresPerUnit = factor * options.units.metresPerUnit};
  const std::string unit = options.units.lengthSymbol();
  run.caution(
      {i18n("CUTOFFS are in the unit of the coordinates, so %1 means %1 %2, but '%3' is in %4. "
            "If you meant %1 of those, give %5.",
            cutoffs.back(), unit, run.text(kThicknessField),
            column.lengthSymbol() == "ft"  ? i18n("feet")
            : column.lengthSymbol() == "m" ? i18n("metres")
                                           : i18n("units of %1 m", column.metresPerUnit),
            formatNumber(cutoffs.back() * factor, 4)),
       {},
       1});
}

std::string placeOf(const SampleHistory& history, const Frame& frame) {
  if (!history.section) return frame.crs().name();
  std::set<std::string> planes;
  for (const SampleHistory::Body& body : history.bodies) {
    if (body.surface.empty()) continue;
    const Section section = SurfaceRecord::parse(body.surface).section;
    if (section.isBent()) return i18n("A section along a bent line");
    planes.insert(textOf(section.plane()));
  }
  if (planes.size() > 1) return i18n("A section for each body");
  const Plane& plane = *history.section;
  const auto shown = [](double number) { return formatNumber(std::round(number * 10) / 10, 12); };
  const Crs world = Crs::ofWkt(history.worldCrs);
  return i18n("A section on the plane that dips %1° towards %2°, through (%3, %4, %5)",
              shown(plane.dip), shown(plane.dipDirection), shown(plane.origin.x),
              shown(plane.origin.y), shown(plane.origin.z)) +
         (world.known() ? ", " + world.name() : "");
}

double sectionDipOf(const SampleHistory& history) {
  if (!history.section) return kNoValue;
  for (const SampleHistory::Body& body : history.bodies) {
    if (body.surface.empty()) continue;
    const Section section = SurfaceRecord::parse(body.surface).section;
    if (section.isBent() || section.plane().angleTo(*history.section) > 1) return kNoValue;
  }
  return history.section->dip;
}

ResourceOrigin originOf(const Run& run, const Study& study, const ResourceSamples& samples,
                        const ResourceOptions& options, const Selection& selection) {
  const Layer& layer = run.layer(kInput);
  const SampleHistory history = SampleHistory::of(layer);
  std::size_t rows = 0;
  for (const Sample& sample : samples.samples) rows += std::max(sample.rows, 1);
  return {options.variables.hasGrade ? subjectOf(options.variables.elements) : study.fields[0],
          QDate::currentDate().toString(Qt::ISODate).toStdString(),
          layer.name(),
          placeOf(history, study.frame),
          checksumOf(samples, options, selection),
          samples.samples.size(),
          std::max(layer.count(), rows) - rows,
          run.wants(kResourceReport) || run.wants(kOutputDeposit) ? study.holeNames() : HoleNames(),
          history.steps,
          sectionDipOf(history)};
}

}  // namespace orestat
