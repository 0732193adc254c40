#include "processing/resources/unit_input.h"

#include "processing/framework/recorded_units.h"

namespace orestat {

Units readUnits(Run& run, const Frame& frame) {
  Units units{run.choice<Units::Grade>(kGradeUnit), run.choice<Units::Metal>(kMetalUnit),
              coordinateUnit(frame, run).value_or(1), frame.groundArea()};
  if (run.has(kLengthUnit) && !frame.crs().known()) {
    const std::optional<double> recorded = recordedUnit(run, kRecordedLengthUnit);
    if (recorded && !sameUnit(*recorded, units.metresPerUnit)) {
      run.caution({i18n("LENGTH_UNIT is used, but the input records a unit of %1 m.", *recorded),
                   i18n("Lengths are taken in units of %1 m, but the samples record units of %2 m.",
                        units.metresPerUnit, *recorded),
                   1});
    }
    run.describeOutputs(kRecordedLengthUnit, exactNumber(units.metresPerUnit));
  }
  run.info(i18n("Units: metal in %1, lengths in units of %2 m, density in t/m³.",
                units.metalSymbol(), units.metresPerUnit));
  requirePlausibleDensity(run.optionalNumber(kDensity).value_or(1));
  return units;
}

void requirePlausibleDensity(double density) {
  if (density > 25)
    throw Error(
        i18n("DENSITY is %1, heavier than any rock. Give it in t/m³, such as 2.7.", density));
}

double readThickness(Run& run, const Frame& frame) {
  if (!run.has(kThickness)) return 1;
  if (const std::optional<double> metres = givenThicknessUnit(frame, run))
    return run.number(kThickness) * convertThickness(*metres, frame, run);
  if (frame.lengthFactor() != 1) {
    run.warn(
        i18n("THICKNESS is taken in the unit of the working CRS (%1 m), which is not the input's. "
             "If it is not, set THICKNESS_UNIT.",
             frame.crs().metresPerUnit().value_or(1)));
  }
  return run.number(kThickness);
}

}  // namespace orestat
