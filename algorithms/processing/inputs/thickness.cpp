#include "processing/inputs/thickness.h"

#include "geostat/geometry/space.h"
#include "processing/framework/recorded_units.h"
#include "processing/inputs/length_units.h"
#include "processing/inputs/parameters.h"
#include "ui/report/report.h"

namespace orestat {

Parameters thicknessParameters() { return {kThicknessUnit}; }

double thicknessFactor(const Frame& frame, Run& run) {
  const std::optional<double> given = givenThicknessUnit(frame, run);
  const std::optional<double> metres =
      given ? given
            : thicknessUnitNamedBy(run.text(kThicknessField), run.layer(kInput).columnNames());
  if (!metres) return factorOfInputsUnit(frame, run);
  if (coordinateUnit(frame, run)) return convertThickness(*metres, frame, run);
  // The coordinates may well share the unit, so it is left for the step that counts tonnes.
  const bool converts = given || run.entries.contains("DENSITY");
  run.describeOutputs(kRecordedThicknessUnit, exactNumber(converts ? 1 : *metres));
  return converts ? convertThickness(*metres, frame, run) : 1;
}

double factorOfInputsUnit(const Frame& frame, Run& run) {
  if (frame.fromDegrees()) {
    run.warn(
        i18n("Degrees give the thickness no unit, so it is taken in that of %1 (%2 m). If it is "
             "not, set THICKNESS_UNIT.",
             frame.crs().name(), frame.crs().metresPerUnit().value_or(1)));
  } else if (frame.lengthFactor() != 1) {
    run.warn(i18n(
        "The working CRS has another unit than the input, so its thickness was multiplied by %1.",
        frame.lengthFactor()));
  }
  return frame.lengthFactor();
}

void warnIfOblique(const Layer& samples, const std::string& field, Monitor& monitor) {
  const std::optional<Feature> first = samples.cursor()();
  if (!first || lowerCase(field) != "thickness") return;
  const auto text = [&](const char* name) {
    const auto column = samples.findColumn(name);
    return column ? textOf(first->cell(*column)) : std::string();
  };
  const auto normal = [](const std::string& dip, const std::string& direction) {
    return Plane{{}, parseNumber(dip).value_or(kNoValue), parseNumber(direction).value_or(kNoValue)}
        .normal();
  };
  const std::vector<std::string> plane = split(text(kPlaneColumn), ',');
  const Point3 across = plane.size() == 5 ? normal(plane[3], plane[4]) : Point3{0, 0, 1};
  const double seen =
      std::abs(dot(across, normal(text(kOreDipColumn), text(kOreDipDirectionColumn))));
  if (!(seen < 0.99)) return;
  monitor.caution(
      {i18n("These are true thicknesses, but the orebody lies at %1° to this plan or section, so "
            "area x thickness gives only %2 of its tonnes. Run Project to section with the "
            "orebody's own DIP and DIP_DIRECTION.",
            std::round(std::acos(seen) / kRadiansPerDegree), percent(seen)),
       {},
       1 - seen});
}

}  // namespace orestat
