#include "processing/resources/resource_input.h"

#include <QCryptographicHash>
#include <QDate>
#include <algorithm>
#include <optional>
#include <vector>

#include "io/destinations/staging.h"
#include "processing/estimation/domain_setup.h"
#include "processing/estimation/target_set.h"
#include "processing/inputs/sample_history.h"
#include "processing/resources/depletion.h"
#include "processing/resources/resource_elements.h"
#include "processing/resources/tonnage.h"
#include "processing/samples/capping.h"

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
std::string checksumOf(const ResourceSamples& samples, const ResourceOptions& options) {
  QCryptographicHash hash(QCryptographicHash::Sha256);
  const auto add = [&](const std::vector<double>& numbers) {
    hash.addData(QByteArray::fromStdString(joinNumbers(numbers, ",") + "\n"));
  };
  for (const Sample& sample : samples.samples)
    add({sample.at.x, sample.at.y, sample.value, sample.thickness, sample.weight});
  std::ranges::for_each(samples.otherGrades, add);
  add(samples.densities);
  add({samples.groupOf.begin(), samples.groupOf.end()});
  const auto addEdge = [&](Point from, Point) { add({from.x, from.y}); };
  for (const Domains::Area& area : options.domains.areas()) area.polygon.forEachEdge(addEdge);
  options.depletion.forEachEdge(addEdge);
  return hash.result().toHex().toStdString();
}

}  // namespace

ResourceOptions readResourceOptions(Run& run, const Study& study) {
  ResourceOptions options{
      .contents = {}, .units = readUnits(run, study.frame), .density = run.number(kDensity)};
  options.contents = readContents(run, options.units);
  options.contents.hasVolume = options.contents.elements.empty() || run.has(kDensityField);
  checkFactor(kThickness, run.has(kThickness), kThicknessField, run.has(kThicknessField), run);
  checkFactor(kDensity, run.number(kDensity) != 1, kDensityField, run.has(kDensityField), run);
  options.thickness =
      run.has(kThicknessField) ? std::nullopt : std::optional(readThickness(run, study.frame));
  if (lowerCase(run.text(kThicknessField)) == "thickness" &&
      SampleHistory::of(run.layer(kInput)).trueThickness == false) {
    run.warn(
        i18n("These thicknesses are lengths down the hole, which overstate the tonnes unless every "
             "hole is square to this plan or section. Run Project to section on the intercepts, or "
             "give them the orebody's DIP and DIP_DIRECTION."));
  }
  options.cutoffs = distinctNumbers(run, kCutoffs);

  options.domains = study.domains;
  options.extent = readExtent(run, study);
  options.depletion = readDepletion(run, study.frame);
  options.maxDistance = run.optionalNumber(kMaxDistance).value_or(kInfinity);
  options.gridFor = [&](const Box& drilled) { return readGrid(run, study, drilled); };
  if (run.has(kDiscretisation)) options.discretisation = discretisation(run);

  const int capping = run.choice<int>(kCapping);
  options.hasWeights = run.has(kWeightField);
  options.capping = capOptions(run, static_cast<CapMethod>(std::max(capping - 1, 0)));
  options.appliesCapping = capping > 0;

  options.gradeModels = ModelRecord(run, study.domains).given;
  options.scoreModels = ModelRecord(run, study.domains, kScoresModel).given;
  options.searchFor = [&](Anisotropy ellipse) { return readSearch(run, ellipse); };
  options.choosesSampleCount = !run.has(kMaxSamples);
  options.simulation = {run.count(kRealisations), run.count(kSeed), pathOf(run.scratchFile())};
  options.classSpacings = run.numbers(kResourceClassSpacings);
  options.production = run.optionalNumber(kProduction);
  return options;
}

ResourceSamples readResourceSamples(Run& run, const Study& study, const Contents& contents) {
  ResourceSamples samples{
      .samples = study.samples, .groups = study.groups, .groupOf = study.groupOf};
  for (const Element& element : contents.elements) {
    const bool isFirst = &element == &contents.elements.front();
    checkUnit(element,
              isFirst ? valuesOf(study.samples)
                      : samples.otherGrades.emplace_back(study.valuesOf(element.column)),
              isFirst, run);
  }
  if (run.has(kDensityField)) {
    samples.densities = study.valuesOf(run.text(kDensityField), Study::Quantity::kMeasurement);
    // A barren hole has no ore to weigh, so whatever its row holds is no density.
    for (std::size_t i = 0; i < samples.densities.size(); ++i) {
      if (study.samples[i].thickness == 0) samples.densities[i] = kNoValue;
    }
    checkDensities(samples.densities, run.text(kDensityField));
  }
  return samples;
}

std::string subjectOf(const Study& study, const Contents& contents) {
  std::vector<std::string> names(contents.elements.size());
  std::ranges::transform(contents.elements, names.begin(), &Element::name);
  return names.empty() ? study.fields[0] : join(names, ", ");
}

ResourceOrigin originOf(const Run& run, const Study& study, const ResourceSamples& samples,
                        const ResourceOptions& options) {
  const Layer& layer = run.layer(kInput);
  const SampleHistory history = SampleHistory::of(layer);
  std::size_t rows = 0;
  for (const Sample& sample : samples.samples) rows += sample.rows;
  ResourceOrigin origin{subjectOf(study, options.contents),
                        QDate::currentDate().toString(Qt::ISODate).toStdString(),
                        layer.name(),
                        history.section
                            ? i18n("A section on the plane %1 (x, y, z, dip, dip direction)",
                                   textOf(*history.section))
                            : study.frame.crs().name(),
                        options.units.metresPerUnit == 1                        ? "m"
                        : std::abs(options.units.metresPerUnit - 0.3048) < 1e-5 ? "ft"
                                                                                : "",
                        checksumOf(samples, options),
                        samples.samples.size(),
                        std::max(layer.count(), rows) - rows,
                        study.holeNames()};
  for (const SampleHistory::Step& step : history.steps)
    origin.steps.push_back({step.title, step.rules, step.metalDropped, step.warnings});
  return origin;
}

}  // namespace orestat
