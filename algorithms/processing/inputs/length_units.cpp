#include "processing/inputs/length_units.h"

#include "io/tables/column_roles.h"
#include "processing/framework/recorded_units.h"

namespace orestat {
namespace {

std::optional<double> chosenUnit(const Run& run, const Parameter& parameter) {
  constexpr double kMetresInFoot = 0.3048;
  if (!run.has(parameter)) return std::nullopt;
  return run.flag(parameter) ? kMetresInFoot : 1;
}

}  // namespace

std::optional<double> coordinateUnit(const Frame& frame, const Run& run) {
  const std::optional<double> own = frame.crs().metresPerUnit();
  const std::optional<double> chosen = chosenUnit(run, kLengthUnit);
  if (!own) return chosen ? chosen : recordedUnit(run, kRecordedLengthUnit);
  if (chosen && !frame.fromDegrees() && !sameUnit(*own, *chosen)) {
    throw Error(
        i18n("LENGTH_UNIT disagrees with the CRS (%1), whose unit is %2 m. Leave it empty, and set "
             "THICKNESS_UNIT if only the thickness differs; or give the layer its true CRS.",
             frame.crs().name(), *own));
  }
  return own;
}

std::optional<double> givenThicknessUnit(const Frame& frame, const Run& run) {
  // Degrees are no length, so with them LENGTH_UNIT can only mean the thickness.
  const bool meansThickness = frame.fromDegrees() && !run.has(kThicknessUnit);
  return chosenUnit(run, meansThickness ? kLengthUnit : kThicknessUnit);
}

std::optional<double> thicknessUnitNamedBy(const std::string& column,
                                           const std::vector<std::string>& columns) {
  // OreStat's own "_in" marks an input's column that gave way to a result, not inches.
  std::string name = lowerCase(column);
  const bool gaveWay = name.ends_with("_in") &&
                       std::ranges::count(columns, name.substr(0, name.size() - 3), lowerCase) > 0;
  return metresNamedBy(gaveWay ? column.substr(0, column.size() - 3) : column);
}

double convertThickness(double metres, const Frame& frame, Run& run) {
  const std::optional<double> unit = coordinateUnit(frame, run);
  if (sameUnit(metres, unit.value_or(1))) return 1;
  const double factor = metres / unit.value_or(1);
  run.warn(
      unit ? i18n("The thickness is in units of %1 m and the coordinates in units of %2 m, so it "
                  "was multiplied by %3. If it is not, set THICKNESS_UNIT.",
                  metres, *unit, factor)
           : i18n("The thickness is in units of %1 m, and was converted to metres. The coordinates "
                  "have no CRS: tonnes take them as metres unless LENGTH_UNIT is set.",
                  metres));
  return factor;
}

}  // namespace orestat
