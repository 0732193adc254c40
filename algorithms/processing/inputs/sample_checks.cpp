#include "processing/inputs/sample_checks.h"

#include "geostat/samples/distribution.h"
#include "geostat/samples/stacking.h"
#include "io/tables/column_roles.h"
#include "processing/inputs/sample_history.h"

namespace orestat {
namespace {

bool isAmong(const std::string& word, std::string_view words) {
  return std::ranges::count(split(words, ' '), word) > 0;
}

bool hasAnyOf(const std::string& field, std::initializer_list<Role> roles) {
  return std::ranges::any_of(roles, [&](Role role) { return hasRole(field, role); });
}

/// A column called Y may be yttrium, and one called Z any variable, so a single letter must also
/// follow a coordinate. Under any other name, the values must be the coordinate itself.
bool isCoordinate(const SampleReading& reading, const std::string& field) {
  const bool byName =
      hasAnyOf(field, {Role::kX, Role::kY, Role::kZ, Role::kLongitude, Role::kLatitude});
  if (byName && plainName(field).size() > 1) return true;
  const std::vector<double> values = valuesOf(reading.samples);
  for (const int axis : {0, 1, 2}) {
    std::vector<double> coordinates;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const Point at = reading.samples[i].at;
      coordinates.push_back(axis == 0 ? at.x : axis == 1 ? at.y : reading.sources[i].z);
    }
    if (!(std::abs(correlation(values, coordinates)) > 0.99)) continue;
    const auto isSame = [](double a, double b) { return std::abs(a - b) <= 0.5; };
    if (byName || (values.size() > 5 && std::ranges::equal(values, coordinates, isSame))) {
      return true;
    }
  }
  return false;
}

}  // namespace

void warnIfNotAGrade(const SampleReading& reading, const SampleFields& fields, Monitor& monitor) {
  const std::string& field = fields.value;
  if (field == fields.hole || hasAnyOf(field, {Role::kHole, Role::kSample}) ||
      isAmong(plainName(field), "fid ogcfid objectid oid gid rowid")) {
    monitor.warn(
        i18n("'%1' looks like an id, not a grade. Check that FIELD names the assay.", field));
  } else if (isCoordinate(reading, field)) {
    monitor.warn(i18n(
        "'%1' looks like a coordinate, not a grade. Check that FIELD names the assay.", field));
  }
}

void warnIfOverHundredPercent(const Layer& layer, std::span<const double> values,
                              const std::string& field, Monitor& monitor) {
  if (SampleHistory::of(layer).gradeOf(field).unit != "%") return;
  std::vector<double> over;
  std::ranges::copy_if(values, std::back_inserter(over), [](double value) { return value > 100; });
  if (over.empty()) return;
  monitor.warn(
      i18n("'%1' is named as a percentage, but %2 of its values are above 100, up to %3. If they "
           "are in ppm or g/t, convert them or rename the column; if they are codes, add them to "
           "MISSING_VALUES.",
           field, over.size(), std::ranges::max(over)));
}

void warnIfStacked(const SampleReading& reading, Monitor& monitor) {
  std::vector<std::vector<Point3>> groups(std::max<std::size_t>(1, reading.groups.size()));
  for (std::size_t i = 0; i < reading.samples.size(); ++i) {
    const SampleReading::Source& source = reading.sources[i];
    if (std::isnan(source.z)) continue;
    groups[source.group].push_back({reading.samples[i].at.x, reading.samples[i].at.y, source.z});
  }
  for (std::size_t group = 0; group < groups.size(); ++group) {
    const std::optional<ElevationSpan> span = stackedSpan(std::move(groups[group]));
    if (!span) continue;
    const std::string message = i18n(
        "The samples are stacked over many elevations, with Z from %1 to %2, but are treated "
        "as one plan or section. Filter the layer to one bench or seam, give Estimate "
        "resource a GROUP_FIELD, or make one sample for each hole with Intercepts.",
        roundToDigits(span->lowest, 5), roundToDigits(span->highest, 5));
    monitor.warn(reading.groups.empty() ? message : reading.groups[group] + ": " + message);
  }
}

}  // namespace orestat
