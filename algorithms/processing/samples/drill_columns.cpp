#include "processing/samples/drill_columns.h"

#include <array>

#include "io/tables/column_units.h"

namespace orestat {
namespace {

constexpr double kFoot = 0.3048;
constexpr double kInch = 0.0254;

bool sameUnit(double a, double b) { return std::abs(a / b - 1) < 1e-4; }

}  // namespace

DrillColumns::DrillColumns(Run& run, Table source, const std::vector<Need>& needs, bool lenient,
                           DrillReading& reading)
    : table(std::move(source)),
      account(reading.accounts.emplace_back(table)),
      run_(run),
      rules_(numberRules(run)),
      reading_(reading) {
  std::vector<std::string> lacking;
  for (const Need& need : std::vector<Need>{{Role::kHole, kHoleColumn}} + needs) {
    // The tables may each have their own name for the id.
    if (const auto index = locate(need, lenient || need.role == Role::kHole)) {
      account.take(found_[need.role] = *index, need.role);
      if (need.columns.size() == 2)
        account.take(otherEnds_[need.role] = need.columns[1], need.role);
    } else {
      lacking.emplace_back(need.parameter.name);
    }
  }
  if (lacking.empty()) return;
  reading.missing.push_back(
      i18n("No column of '%1' has a usual name for %2. Set each to one of: %3.", table.name,
           join(lacking, ", "), join(table.headers, ", ")));
  if (std::ranges::count(lacking, kZField.name) > 0) {
    reading.missing.push_back(
        i18n("The collars need elevations: a column of them, or points with Z values."));
  }
}

std::optional<std::size_t> DrillColumns::named(const Parameter& parameter) const {
  const std::string given = run_.text(parameter);
  for (const std::string& name : std::vector{given} + split(given, ';')) {
    const auto index = name.empty() ? std::nullopt : table.find(std::string(trimmed(name)));
    if (index) return index;
  }
  return std::nullopt;
}

std::optional<std::size_t> DrillColumns::locate(const Need& need, bool lenient) const {
  if (!need.columns.empty()) return need.columns.front();
  if (const auto index = named(need.parameter)) return index;
  const std::string given = run_.text(need.parameter);
  if (!given.empty() && !lenient) return table.require(given, need.parameter.name);
  const std::vector<std::size_t> candidates = table.candidates(need.role);
  if (need.role == Role::kHole && (candidates.empty() || !table.serves(candidates[0], need.role))) {
    if (const auto id = table.find("id"); id && candidates.size() != 1) return id;
  }
  return table.onlyOf(candidates, need.parameter.name);
}

std::vector<std::string> DrillColumns::holes() const {
  std::vector<std::string> names(table.rows());
  std::ranges::transform(table.columns[column(Role::kHole)], names.begin(),
                         [](const Cell& cell) { return textOf(cell); });
  return names;
}

std::vector<double> DrillColumns::grades(std::size_t column) const {
  std::vector<double> values = table.numbers(column, rules_, run_).values;
  const std::string header = table.headerWithUnit(column);
  warnOfSlips(
      values, header, [&](std::size_t row) { return table.rowName(row); }, run_);
  warnOfCeiling(values, header, run_);
  return values;
}

std::vector<double> DrillColumns::measurements(std::size_t column) const {
  return table.numbers(column, rules_.forMeasurements(), run_).values;
}

void DrillColumns::convert(std::vector<double>& values, double metres,
                           const std::string& header) const {
  if (!reading_.unit) {
    // No mine is mapped in centimetres or inches.
    const bool imperial = sameUnit(metres, kFoot) || sameUnit(metres, kInch);
    reading_.unit = imperial ? kFoot : 1;
    if (imperial) {
      run_.warn(
          i18n("'%1' is not metric, so every length that names no unit is taken to be in feet. If "
               "the collars are in metres, set CRS; if not, set LENGTH_UNIT when you count tonnes.",
               header));
    }
  }
  if (sameUnit(metres, *reading_.unit)) return;
  const double factor = metres / *reading_.unit;
  run_.info(i18n("'%1': '%2' was multiplied by %3.", table.name, header, factor));
  run_.warn(
      i18n("Some lengths were multiplied by %1, into the collars' unit. The lengths that you set, "
           "and those in the output, are in that unit too.",
           factor));
  for (double& value : values) value *= factor;
}

std::vector<double> DrillColumns::coordinates(Role axis) const {
  std::vector<double> values = coordinatesIn(column(axis), axis);
  if (!otherEnds_.contains(axis)) return values;
  std::ranges::transform(values, coordinatesIn(otherEnds_.at(axis), axis), values.begin(),
                         [](double start, double end) { return (start + end) / 2; });
  return values;
}

std::vector<double> DrillColumns::distancesBetweenEnds() const {
  std::vector<double> distances(hasEnds() ? table.rows() : 0, 0.0);
  for (const auto& [axis, other] : otherEnds_) {
    const std::vector<double> starts = coordinatesIn(column(axis), axis);
    const std::vector<double> ends = coordinatesIn(other, axis);
    for (std::size_t row = 0; row < table.rows(); ++row)
      distances[row] = std::hypot(distances[row], ends[row] - starts[row]);
  }
  return distances;
}

std::vector<double> DrillColumns::coordinatesIn(std::size_t column, Role axis) const {
  std::vector<double> values = table.coordinates(column, rules_, run_);
  if (axis == Role::kLongitude || axis == Role::kLatitude) return values;
  const std::string header = table.headerWithUnit(column);
  const auto [metres, unknown, isUnit] = lengthUnitOf(header);
  if (isUnit) {
    throw Error(
        i18n("'%1' in '%2' is not understood as a unit. Convert the column to metres or feet.",
             unknown, header));
  }
  if (!metres) return values;
  if (axis != Role::kZ && reading_.unitFromCrs && !sameUnit(*metres, reading_.unit.value_or(1))) {
    throw Error(
        i18n("'%1' names another unit than the collars' CRS has. Mend one or the other.", header));
  }
  convert(values, *metres, header);
  return values;
}

std::vector<double> DrillColumns::depths(std::size_t column,
                                         std::optional<std::size_t> partner) const {
  constexpr std::array kMetresIn{kNoValue, 1.0, kFoot, 0.01, 0.001, kInch};
  std::vector<double> values = measurements(column);
  const std::string header = table.headerWithUnit(column);
  NamedUnit named = lengthUnitOf(header);
  if (!named.size && named.unknown.empty() && partner)
    named.size = lengthUnitOf(table.headerWithUnit(*partner)).size;
  if (!named.size && run_.flag(kDepthUnit)) named.size = kMetresIn.at(run_.count(kDepthUnit));
  if (!named.size && !named.unknown.empty()) {
    throw Error(
        i18n("'%1' in '%2' is not understood as a unit of depth along the hole. Set DEPTH_UNIT to "
             "say which it is, or convert the column.",
             named.unknown, header));
  }
  if (!named.size) {
    reading_.unnamed.push_back(header);
    return values;
  }
  convert(values, *named.size, header);
  if (!sameUnit(*named.size, reading_.unit.value_or(1))) reading_.converted.push_back(header);
  return values;
}

std::vector<double> DrillColumns::degrees(std::size_t column, Angle kind) const {
  constexpr std::array kDegreesIn{kNoValue, 1.0, 0.9};
  std::vector<double> values = table.angles(column, kind, rules_, run_).values;
  const std::string header = table.headerWithUnit(column);
  NamedUnit named = angleUnitOf(header);
  if (!named.size && run_.flag(kAngleUnit)) named.size = kDegreesIn.at(run_.count(kAngleUnit));
  if (!named.size && !named.unknown.empty()) {
    throw Error(
        i18n("'%1' in '%2' is not understood as a unit of angle. Set ANGLE_UNIT to say which it "
             "is, or convert the column.",
             named.unknown, header));
  }
  const double factor = named.size.value_or(1);
  if (factor != 1) run_.warn(i18n("'%1' was multiplied by %2, into degrees.", header, factor));
  for (double& value : values) {
    value *= factor;
    // A right angle that was computed, or written in radians, may just miss 90.
    const double excess = std::abs(value) - 90;
    if (kind == Angle::kDip && excess < 0.05 && excess > (factor == 1 ? -1e-4 : -0.05))
      value = std::copysign(90, value);
  }
  return values;
}

}  // namespace orestat
