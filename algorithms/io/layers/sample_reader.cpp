#include "io/layers/sample_reader.h"

#include <map>
#include <set>

#include "geostat/base/names.h"
#include "geostat/samples/open_thickness.h"
#include "geostat/samples/slips.h"
#include "geostat/samples/strays.h"
#include "io/tables/column_roles.h"

namespace orestat {
namespace {

/// One field's cells, for the features that have a location. It has none if no field is named.
struct FieldCells {
  FieldCells(const Layer& layer, const std::string& field) : name(field) {
    if (!field.empty()) column = layer.column(field);
  }

  std::string name;
  std::optional<std::size_t> column;
  std::vector<Cell> cells;
};

/// The points of a layer. Its rows are the features that have a location.
struct LayerPoints {
  struct Entry {
    Vertex vertex;
    std::size_t row;
  };

  /// Also fills the fields' cells.
  LayerPoints(const Layer& layer, const Reprojection& reprojection,
              std::initializer_list<FieldCells*> fields, Monitor& monitor) {
    std::vector<std::size_t> columns;
    for (const FieldCells* field : fields) {
      if (const std::optional<std::size_t> column = field->column) columns.push_back(*column);
    }
    layer.readingOnly(std::move(columns))
        .forEach(reprojection, monitor, [&](const Feature& feature) {
          const std::vector<Vertex> vertices = feature.vertices();
          if (vertices.empty()) {
            ++withoutLocation;
            return;
          }
          for (const Vertex& vertex : vertices) entries.push_back({vertex, ids.size()});
          ids.push_back(feature.id());
          for (FieldCells* field : fields) {
            if (field->column) field->cells.push_back(feature.cell(*field->column));
          }
        });
  }

  [[nodiscard]] std::string rowName(std::size_t row) const { return i18n("feature %1", ids[row]); }

  /// One for each row, and logged. All are `absent` if no field is named.
  std::vector<double> numbers(const FieldCells& field, double absent, const NumberRules& rules,
                              Monitor& monitor) const {
    std::vector<double> values(ids.size(), absent);
    if (!field.column) return values;
    const RowNamer namer = [this](std::size_t row) { return rowName(row); };
    NumberRules own = rules;
    own.unit = unitNamedBy(field.name);
    // No record would keep any other unit that only the cells state.
    if (!own.unit && rules.ofGrades) own.unit = unitSpelt("%");
    if (const auto stated = unitStatedBy(field.cells);
        stated && !unitNamedBy(field.name) && stated->symbol != "%") {
      throw Error(
          i18n("The cells of '%1' state their unit, %2. Add it to the column's name, or read the "
               "table with Import samples.",
               field.name, stated->symbol));
    }
    NumberColumn column = readNumbers(field.cells, own, field.name, namer);
    // Among names and no numbers, TR is a rock and not a trace.
    if (!column.unreadable.empty() &&
        column.unreadable.size() + column.missing + column.withoutLimit == ids.size()) {
      throw Error(i18n(
          "'%1' holds names such as '%2', and no numbers. To map them, use Rock map (rockmap). "
          "To estimate grades within them, give this column as ROCK_FIELD of Estimate resource.",
          field.name, textOf(field.cells[column.unreadable.front()])));
    }
    reportNumbers(column, field.cells, field.name, namer, monitor);
    return std::move(column.values);
  }

  /// `values` has one for each row.
  void checkGrades(std::span<const double> values, const std::string& field,
                   Monitor& monitor) const {
    const auto namer = [this](std::size_t row) {
      const Point at = std::ranges::lower_bound(entries, row, {}, &Entry::row)->vertex.at;
      return i18n("feature %1 at (%2, %3)", ids[row], at.x, at.y);
    };
    warnOfSlips(values, field, namer, monitor);
  }

  /// Thicknesses or weights, which are 1 if no field is named and cannot be negative.
  std::vector<double> amounts(const FieldCells& field, const NumberRules& rules,
                              Monitor& monitor) const {
    std::vector<double> values = numbers(field, 1, rules.forMeasurements(), monitor);
    const auto negative = std::ranges::find_if(values, [](double number) { return number < 0; });
    if (negative != values.end()) {
      throw Error(i18n("%1, %2: %3 is negative. Correct it, or add it to MISSING_VALUES.",
                       field.name, rowName(negative - values.begin()), *negative));
    }
    return values;
  }

  std::vector<Entry> entries;
  std::vector<std::int64_t> ids;
  std::size_t withoutLocation = 0;
};

/// Numbers the cells in the order of their names, which no shuffling of rows can change. A blank
/// gets kNone.
std::vector<int> numberByName(const std::vector<Cell>& cells, std::vector<std::string>& names) {
  std::map<std::string, int> numbers;
  for (const Cell& cell : cells) numbers[textOf(cell)] = kNone;
  for (auto& [name, number] : numbers) {
    if (name.empty()) continue;
    number = static_cast<int>(names.size());
    names.push_back(name);
  }
  std::vector<int> numbered(cells.size());
  std::ranges::transform(cells, numbered.begin(),
                         [&](const Cell& cell) { return numbers[textOf(cell)]; });
  return numbered;
}

/// Names the first few features with their coordinates as stored, and with their holes if any
/// column tells them.
std::string describeFeatures(const Layer& layer, const std::set<std::int64_t>& ids,
                             std::optional<std::size_t> holeColumn, const Monitor& monitor) {
  constexpr std::size_t kMostNamed = 10;
  const std::string usual = usualHoleField(layer);
  if (!holeColumn && !usual.empty()) holeColumn = layer.column(usual);
  std::vector<std::string> names;
  std::set<std::string> holes;
  Silent silent(monitor);
  layer.forEach({}, silent, [&](const Feature& feature) {
    if (!ids.contains(feature.id())) return;
    const std::string hole = holeColumn ? textOf(feature.cell(*holeColumn)) : "";
    if (!hole.empty() && !holes.insert(hole).second) return;
    const Point at = feature.vertices().front().at;
    names.push_back(hole.empty()
                        ? i18n("feature %1 at (%2, %3)", feature.id(), at.x, at.y)
                        : i18n("hole %1, feature %2 at (%3, %4)", hole, feature.id(), at.x, at.y));
  });
  if (names.size() > kMostNamed) {
    const std::size_t more = names.size() - kMostNamed;
    names.resize(kMostNamed);
    names.push_back(i18n("and %1 more", more));
  }
  return join(names, "; ");
}

/// Returns the ids of the features that held them.
std::set<std::int64_t> removeStrays(SampleReading& reading, const LayerPoints& points,
                                    const std::function<bool(Point)>& isVouchedFor) {
  const std::vector<bool> isStray = findStrays(reading.samples);
  std::set<std::int64_t> ids;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < isStray.size(); ++i) {
    if (isStray[i] && !(isVouchedFor && isVouchedFor(reading.samples[i].at))) {
      ids.insert(points.ids[points.entries[reading.sources[i].point].row]);
    } else {
      reading.samples[kept] = reading.samples[i];
      reading.sources[kept++] = reading.sources[i];
    }
  }
  reading.samples.resize(kept);
  reading.sources.resize(kept);
  return ids;
}

/// Only the groups that have a sample are listed.
void assignGroups(SampleReading& reading, const LayerPoints& points, const FieldCells& group,
                  Monitor& monitor) {
  std::vector<Cell> cells;
  std::set<std::string> written;
  for (const SampleReading::Source& source : reading.sources) {
    const std::size_t row = points.entries[source.point].row;
    if (textOf(cells.emplace_back(group.cells[row])).empty()) {
      throw Error(i18n("%1, %2: the group is blank. Fill it in, or filter the row out.", group.name,
                       points.rowName(row)));
    }
    written.insert(textOf(cells.back()));
  }
  const auto spellings = oneSpellingEach(written, group.name, monitor);
  for (Cell& cell : cells) cell = spellings.at(textOf(cell));
  const std::vector<int> numbers = numberByName(cells, reading.groups);
  for (std::size_t i = 0; i < numbers.size(); ++i) reading.sources[i].group = numbers[i];
}

/// Returns the ids of the features that were moved. `holes` is empty, or has one for each row.
std::set<std::int64_t> moveCopies(SampleReading& reading, const LayerPoints& points,
                                  const std::vector<int>& holes) {
  const auto rowOf = [&](std::size_t i) { return points.entries[reading.sources[i].point].row; };
  std::vector<RowToMatch> rows;
  for (std::size_t i = 0; i < reading.samples.size(); ++i) {
    const Sample& sample = reading.samples[i];
    rows.push_back({{sample.at.x, sample.at.y, reading.sources[i].z},
                    sample.value + sample.thickness,
                    reading.sources[i].group,
                    holes.empty() ? kNone : holes[rowOf(i)]});
  }
  std::set<std::int64_t> ids;
  for (const auto& [copy, original] : findCopies(rows)) {
    reading.samples[copy].at = reading.samples[original].at;
    ids.insert(points.ids[rowOf(copy)]);
  }
  return ids;
}

/// Replaces what the open samples saw with what they are expected to have, group by group. One that
/// saw nothing, and has no neighbour to go by, is dropped.
void fillOpenSamples(SampleReading& reading, double Sample::*amount, Monitor& monitor) {
  const auto isOpen = [](const SampleReading::Source& one) { return one.leastThickness >= 0; };
  const auto open = std::ranges::count_if(reading.sources, isOpen);
  if (open == 0) return;
  for (int group = 0; group < std::max<int>(1, static_cast<int>(reading.groups.size())); ++group) {
    std::vector<SeenThickness> holes;
    std::vector<Sample*> own;
    for (std::size_t i = 0; i < reading.samples.size(); ++i) {
      if (reading.sources[i].group != group) continue;
      const Sample& sample = *own.emplace_back(&reading.samples[i]);
      holes.push_back({sample.at, sample.*amount, isOpen(reading.sources[i])});
    }
    const std::vector<double> expected = expectedThicknesses(holes);
    for (std::size_t i = 0; i < own.size(); ++i) own[i]->*amount = expected[i];
  }
  for (std::size_t i = reading.samples.size(); i-- > 0;) {
    if (!isOpen(reading.sources[i]) || reading.samples[i].*amount != 0) continue;
    reading.samples.erase(reading.samples.begin() + static_cast<std::ptrdiff_t>(i));
    reading.sources.erase(reading.sources.begin() + static_cast<std::ptrdiff_t>(i));
    ++reading.skipped;
  }
  if (reading.samples.empty())
    throw Error(i18n("No hole shows a thickness. Check the layer's filter or selection."));
  monitor.info(
      i18n("%1 holes did not show the whole thickness. Each takes that of the holes around it, and "
           "at least what it saw.",
           open));
}

}  // namespace

SampleReading readSamples(const Layer& layer, const Reprojection& reprojection,
                          const SampleFields& fields, const NumberRules& rules, Monitor& monitor,
                          const std::function<bool(Point)>& isVouchedFor) {
  if (layer.kind() != GeometryKind::kPoint) {
    throw Error(
        i18n("'%1' is not a point layer. For a table with coordinates, run Import samples first.",
             layer.name()));
  }
  FieldCells value(layer, fields.value);
  FieldCells thickness(layer, fields.thickness);
  FieldCells weight(layer, fields.weight);
  FieldCells hole(layer, fields.hole);
  FieldCells group(layer, fields.group);
  FieldCells partial(layer, fields.partial);
  FieldCells usualHole(layer,
                       fields.findsCopies && fields.hole.empty() ? usualHoleField(layer) : "");
  const LayerPoints points(layer, reprojection,
                           {&value, &thickness, &weight, &hole, &group, &usualHole, &partial},
                           monitor);
  if (points.withoutLocation > 0)
    monitor.warn(i18n("%1 features have no location and are skipped.", points.withoutLocation));

  SampleReading reading;
  const std::vector<double> values = points.numbers(value, 0, rules, monitor);
  const std::vector<double> thicknesses = points.amounts(thickness, rules, monitor);
  const std::vector<double> weights = points.amounts(weight, rules, monitor);
  const std::vector<int> holes = numberByName(hole.cells, reading.holes);

  std::size_t barren = 0;
  for (const auto& [vertex, row] : points.entries) {
    Sample sample{vertex.at, values[row], thicknesses[row], weights[row],
                  holes.empty() ? kNone : holes[row]};
    // A hole that missed the orebody has no grade, but leaving it out would thicken the ore.
    if (sample.thickness == 0 && std::isnan(sample.value)) {
      sample.value = 0;
      ++barren;
    }
    if (fields.keepsUnassayed && thickness.column && sample.thickness > 0 &&
        std::isnan(sample.value)) {
      sample.value = 0;
      sample.rows = 0;
    }
    const bool isBlank = partial.column && std::isnan(sample.thickness);
    if (isBlank) sample.thickness = 0;
    const bool isOpen = isBlank || (partial.column && textOf(partial.cells[row]) == "1");
    if (!std::isnan(sample.value + sample.thickness + sample.weight)) {
      reading.samples.push_back(sample);
      reading.sources.push_back(
          {reading.points, vertex.z, 0, isOpen ? sample.thickness : kNoValue});
    }
    reading.hasZ = reading.hasZ || !std::isnan(vertex.z);
    ++reading.points;
  }
  if (barren > 0)
    monitor.info(i18n("%1 samples with no thickness and no grade are kept, as barren.", barren));
  if (std::ranges::none_of(reading.samples, [](const Sample& one) { return one.rows > 0; })) {
    const std::string& field = value.column ? fields.value : fields.thickness;
    throw Error(
        field.empty()
            ? i18n("'%1' has no features with a location. Check its filter or selection.",
                   layer.name())
            : i18n("'%1' has no usable samples in the field '%2'. Check the field, the layer's "
                   "filter or selection, and MISSING_VALUES.",
                   layer.name(), field));
  }
  const std::set<std::int64_t> strays = removeStrays(reading, points, isVouchedFor);
  if (!strays.empty()) {
    monitor.warn(
        i18n("Stray samples lie far from all the others, and are left out: %1. Correct their "
             "coordinates; look for a blank read as 0, swapped X and Y, or a lost digit.",
             describeFeatures(layer, strays, hole.column, monitor)));
  }
  reading.skipped = points.withoutLocation + reading.points - reading.samples.size();
  if (group.column) assignGroups(reading, points, group, monitor);
  fillOpenSamples(reading, fields.valueIsPartial ? &Sample::value : &Sample::thickness, monitor);
  if (fields.findsCopies) {
    std::vector<std::string> unused;
    const std::set<std::int64_t> copies =
        moveCopies(reading, points, hole.column ? holes : numberByName(usualHole.cells, unused));
    if (!copies.empty()) {
      monitor.warn(
          i18n("%1 samples repeat the values of another that lies almost at their place, and are "
               "taken as its duplicates: %2.",
               copies.size(), describeFeatures(layer, copies, hole.column, monitor)));
    }
  }
  if (std::ranges::max(reading.samples, {}, &Sample::weight).weight == 0) {
    throw Error(i18n("Every weight in '%1' is 0. Choose another WEIGHT_FIELD.", fields.weight));
  }
  std::vector<double> grades = values;
  for (std::size_t row = 0; row < grades.size(); ++row) {
    if (thicknesses[row] == 0) grades[row] = kNoValue;
  }
  if (value.column) points.checkGrades(grades, fields.value, monitor);
  return reading;
}

std::string usualHoleField(const Layer& layer) {
  for (const std::string& column : layer.columnNames()) {
    if (hasRole(column, Role::kHole)) return column;
  }
  return {};
}

std::vector<double> readPointValues(const Layer& layer, const Reprojection& reprojection,
                                    const std::string& field, const NumberRules& rules,
                                    Monitor& monitor) {
  FieldCells cells(layer, field);
  const LayerPoints points(layer, reprojection, {&cells}, monitor);
  const std::vector<double> ofRows = points.numbers(cells, kNoValue, rules, monitor);
  points.checkGrades(ofRows, field, monitor);
  std::vector<double> values;
  for (const LayerPoints::Entry& entry : points.entries) values.push_back(ofRows[entry.row]);
  return values;
}

}  // namespace orestat
