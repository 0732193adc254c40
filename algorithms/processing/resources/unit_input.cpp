#include "processing/resources/unit_input.h"

namespace orestat {

Units readUnits(Run& run, const Frame& frame) {
  const Crs& crs = frame.crs();
  Units units{run.choice<Units::Grade>(kGradeUnit), run.choice<Units::Metal>(kMetalUnit)};
  const double given = run.flag(kLengthUnit) ? 0.3048 : 1;
  units.metresPerUnit = crs.metresPerUnit().value_or(given);
  if (run.has(kLengthUnit) && std::abs(units.metresPerUnit / given - 1) > 1e-4) {
    throw Error(
        i18n("LENGTH_UNIT disagrees with the CRS (%1), whose unit is %2 m. Leave it empty, or give "
             "the layer its true CRS.",
             crs.name(), units.metresPerUnit));
  }
  run.info(i18n("Units: grades in %1, metal in %2, lengths in units of %3 m, density in t/m³.",
                units.gradeSymbol(), units.metalSymbol(), units.metresPerUnit));
  requirePlausibleDensity(run.number(kDensity));
  return units;
}

void requirePlausibleDensity(double density) {
  if (density > 25)
    throw Error(
        i18n("DENSITY is %1, heavier than any rock. Give it in t/m³, such as 2.7.", density));
}

double readThickness(Run& run, const Frame& /*frame*/) {
  return run.optionalNumber(kThickness).value_or(1);
}

}  // namespace orestat
