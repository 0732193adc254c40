#include "processing/inputs/intercept_layer.h"

#include <set>

#include "processing/inputs/intercept_columns.h"
#include "processing/inputs/parameters.h"
#include "processing/inputs/sample_history.h"

namespace orestat {

bool holdsIntercepts(const Layer& layer) {
  return layer.findColumn(kPartialColumn) && layer.findColumn(kHoleAzimuthColumn);
}

void notePartialHoles(const Layer& layer, SampleFields& fields) {
  if (!holdsIntercepts(layer)) return;
  const auto isThickness = [](const std::string& field) {
    return lowerCase(field) == kThicknessColumn || lowerCase(field) == kTrueThicknessColumn;
  };
  fields.valueIsPartial =
      fields.thickness.empty() &&
      (isThickness(fields.value) || lowerCase(fields.value) == kAccumulationColumn);
  if (fields.valueIsPartial || isThickness(fields.thickness)) fields.partial = kPartialColumn;
}

void followIntercepts(Run& run, const Parameter& group, const Parameter& thickness,
                      const Parameter& densityField, const Parameter& density) {
  const Layer& layer = run.layer(kInput);
  if (!layer.findColumn(kThicknessColumn) || !layer.findColumn(kAccumulationColumn)) return;
  const auto take = [&](const Parameter& parameter, const std::string& column) {
    run.entries.emplace(parameter.name, Inputs::Entry{column, {column}});
    run.info(i18n("%1 is the intercepts' column '%2'.", parameter.name, column));
  };
  const bool hasBodies = holdsIntercepts(layer) && layer.findColumn(kBodyColumn);
  if (hasBodies && !run.has(group)) take(group, kBodyColumn);
  // These hold the thickness already.
  const bool isGrade =
      !isAmong(lowerCase(run.text(kField)), "accumulation thickness true_thickness length");
  if (isGrade && !run.has(thickness) && !run.has(kThicknessField))
    take(kThicknessField, kThicknessColumn);
  if (!layer.findColumn("density") || run.has(densityField) || run.number(density) != 1) return;
  if (!run.wasGiven(density) || (hasBodies && SampleHistory::of(layer).hasBodyDensities)) {
    take(densityField, "density");
  } else {
    run.warn(i18n("The intercepts' own densities are not used. To use them, set %1 to 'density'.",
                  densityField.name));
  }
}

void warnIfTrueThickness(const Layer& layer, const std::string& field, Monitor& monitor) {
  const std::optional<std::size_t> square = layer.findColumn(kThicknessColumn);
  if (lowerCase(field) != kTrueThicknessColumn || !square || !holdsIntercepts(layer)) return;
  const std::size_t own = layer.column(field);
  double widths = 0;
  double thicknesses = 0;
  Silent silent(monitor);
  layer.readingOnly({*square, own}).forEach({}, silent, [&](const Feature& feature) {
    const auto width = parseNumber(textOf(feature.cell(*square)));
    const auto thickness = parseNumber(textOf(feature.cell(own)));
    if (!width || !thickness) return;
    widths += *width;
    thicknesses += *thickness;
  });
  if (!(std::abs(thicknesses / widths - 1) > 0.01)) return;
  monitor.warn(
      i18n("The orebody is curved, so area x true_thickness gives %1 of its volume. Set "
           "THICKNESS_FIELD to the column thickness, which is square to the section.",
           percent(thicknesses / widths)));
}

void warnIfSeveralBodies(const Layer& layer, Monitor& monitor) {
  const std::optional<std::size_t> column = layer.findColumn(kBodyColumn);
  if (!column || !holdsIntercepts(layer)) return;
  std::set<std::string> names;
  Silent silent(monitor);
  layer.readingOnly({*column}).forEach(
      {}, silent, [&](const Feature& feature) { names.insert(textOf(feature.cell(*column))); });
  if (names.size() < 2) return;
  monitor.warn(
      i18n("The intercepts are of several bodies (%1), which this run mixes. Filter the layer to "
           "one, or use Estimate resource, which keeps them apart.",
           join({names.begin(), names.end()}, ", ")));
}

}  // namespace orestat
