#include "io/sample_reader.h"

#include <map>

namespace orestat {
namespace {

/// One field's cells, for the features that have a location.
struct FieldCells {
  FieldCells(const Layer& layer, const std::string& field) : name(field) {
    if (!field.empty()) column = layer.column(field);
  }
  void take(const Feature& feature) {
    if (column) cells.push_back(feature.cell(*column));
  }

  std::string name;
  std::optional<std::size_t> column;
  std::vector<Cell> cells;
};

/// Numbers the holes in the order of their names, which no shuffling of rows can change.
std::vector<int> numberHoles(const std::vector<Cell>& cells, std::vector<std::string>& names) {
  std::map<std::string, int> numbers;
  for (const Cell& cell : cells) numbers[textOf(cell)] = kNone;
  for (auto& [name, number] : numbers) {
    if (name.empty()) continue;
    number = static_cast<int>(names.size());
    names.push_back(name);
  }
  std::vector<int> holes(cells.size());
  std::ranges::transform(cells, holes.begin(),
                         [&](const Cell& cell) { return numbers[textOf(cell)]; });
  return holes;
}

}  // namespace

SampleReading readSamples(const Layer& layer, const Reprojection& reprojection,
                          const SampleFields& fields, const NumberRules& rules, Monitor& monitor) {
  if (layer.kind() != GeometryKind::kPoint) {
    throw Error(
        i18n("'%1' is not a point layer. For a table with coordinates, run Import samples first.",
             layer.name()));
  }
  FieldCells value(layer, fields.value);
  FieldCells thickness(layer, fields.thickness);
  FieldCells weight(layer, fields.weight);
  FieldCells hole(layer, fields.hole);
  SampleReading reading;
  std::vector<std::int64_t> ids;
  std::vector<std::pair<Point, std::size_t>> points;  // and the row of each
  layer.forEach(reprojection, monitor, [&](const Feature& feature) {
    const std::vector<Vertex> vertices = feature.vertices();
    if (vertices.empty()) {
      ++reading.skipped;
      return;
    }
    for (const Vertex& vertex : vertices) points.emplace_back(vertex.at, ids.size());
    reading.hasZ = reading.hasZ || !std::isnan(vertices.front().z);
    ids.push_back(feature.id());
    for (FieldCells* field : {&value, &thickness, &weight, &hole}) field->take(feature);
  });
  if (reading.skipped > 0)
    monitor.warn(i18n("%1 features have no location and are skipped.", reading.skipped));

  const RowNamer rowName = [&](std::size_t row) { return i18n("feature %1", ids[row]); };
  const auto numbersOf = [&](const FieldCells& field) {
    if (!field.column) return std::vector<double>(ids.size(), 1.0);
    NumberColumn column = readNumbers(field.cells, rules, field.name, rowName);
    reportNumbers(column, field.cells, field.name, rowName, monitor);
    const auto negative =
        std::ranges::find_if(column.values, [](double number) { return number < 0; });
    if (&field != &value && negative != column.values.end()) {
      throw Error(i18n("%1, %2: %3 is negative. Correct it, or add it to MISSING_VALUES.",
                       field.name, rowName(negative - column.values.begin()), *negative));
    }
    return std::move(column.values);
  };
  const std::vector<double> values = numbersOf(value);
  const std::vector<double> thicknesses = numbersOf(thickness);
  const std::vector<double> weights = numbersOf(weight);
  const std::vector<int> holes = numberHoles(hole.cells, reading.holes);

  std::size_t barren = 0;
  for (const auto& [at, row] : points) {
    Sample sample{at, values[row], thicknesses[row], weights[row],
                  holes.empty() ? kNone : holes[row]};
    // A hole that missed the orebody has no grade, but leaving it out would thicken the ore.
    if (sample.thickness == 0 && std::isnan(sample.value)) {
      sample.value = 0;
      ++barren;
    }
    const bool usable = !std::isnan(sample.value + sample.thickness + sample.weight);
    reading.pointValues.push_back(usable ? sample.value : kNoValue);
    if (usable) reading.samples.push_back(sample);
  }
  reading.skipped += points.size() - reading.samples.size();
  if (barren > 0)
    monitor.info(i18n("%1 samples with no thickness and no grade are kept, as barren.", barren));
  if (reading.samples.empty()) {
    throw Error(
        i18n("'%1' has no usable samples in the field '%2'. Check the field, the layer's "
             "filter or selection, and MISSING_VALUES.",
             layer.name(), fields.value));
  }
  if (std::ranges::max(reading.samples, {}, &Sample::weight).weight == 0) {
    throw Error(i18n("Every weight in '%1' is 0. Choose another WEIGHT_FIELD.", fields.weight));
  }
  warnOfLikelyCodes(values, fields.value, monitor);
  return reading;
}

}  // namespace orestat
