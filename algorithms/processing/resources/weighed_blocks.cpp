#include "processing/resources/weighed_blocks.h"

#include <utility>

#include "processing/framework/recorded_units.h"
#include "processing/resources/tonnage.h"

namespace orestat {

double WeighedBlocks::Factor::of(const Block& block) const {
  const double value = constant * (extra ? block.extras[*extra] : 1);
  if (value >= 0) return value;
  throw Error(
      i18n("The block at (%1, %2) has a grade, but its %3 is missing or negative (%4). Mend it, "
           "or give one number for all.",
           block.box.centre().x, block.box.centre().y, name, value));
}

WeighedBlocks::WeighedBlocks(Run& run)
    : blocks(run, kBlocksGrade),
      frame(run.frameFor(blocks.placement(), run.crs(kTargetCrs))),
      run_(run),
      ground_(frame.crs()) {
  if (blocks.raster() != nullptr) requireUnmoved(*blocks.raster(), frame.forInput());
  units = readUnits(run, frame);
  units.grade = gradeUnitOf(run, gradeOfBlocks(blocks.metadata(), blocks.gradeName()));
  thickness = factor(kThickness, kThicknessColumn,
                     run.has(kThickness) || !blocks.has("thickness") ? "" : "thickness",
                     kRecordedThickness);
  density =
      factor(kDensity, kDensityColumn,
             run.wasGiven(kDensity) || !blocks.has("density") ? "" : "density", kRecordedDensity);
  if (!density.extra && density.constant == 1 && blocks.has("density")) {
    run.warn(
        i18n("DENSITY is given as 1, so the blocks' own density is not used. Leave it empty to "
             "use theirs."));
  }
  if (thickness.extra) {
    thickness.constant = columnsThicknessFactor();
  } else if (run.has(kThickness)) {
    thickness.constant = readThickness(run, frame);
  } else if (thickness.constant != 1) {
    thickness.constant *= factorOfInputsUnit(frame, run);
  }
  // A shapefile cuts the name to ten letters.
  if (thickness.extra && lowerCase(blocks.gradeName()).starts_with("accumulati")) {
    throw Error(
        i18n("Accumulation already holds the thickness, which would count twice. Choose the "
             "grade itself."));
  }
  if (run.flag(kAllBands) || (!run.has(kBand) && blocks.holdsRealisations())) {
    if (thickness.extra || density.extra)
      throw Error(
          i18n("Every band is a realisation, so none can hold the thickness or density. Give "
               "them as numbers."));
    blocks.useAllBands();
    run.info(i18n("The %1 bands are realisations.", blocks.realisations()));
  }
}

double WeighedBlocks::densityOf(const Block& block) const {
  requirePlausibleDensity(density.of(block));
  return density.of(block);
}

double WeighedBlocks::columnsThicknessFactor() {
  const std::string name = run_.has(kThicknessColumn) ? run_.text(kThicknessColumn) : "thickness";
  const std::vector<std::string> names =
      blocks.raster() != nullptr ? blocks.raster()->bands() : blocks.layer()->columnNames();
  const std::optional<double> recorded =
      lowerCase(name) == "thickness" ? recordedUnit(run_, kRecordedThicknessUnit) : std::nullopt;
  const std::optional<double> given = givenThicknessUnit(frame, run_);
  if (given && recorded && !sameUnit(*given, *recorded)) {
    throw Error(
        i18n("The estimate's thickness is already in units of %1 m. Leave THICKNESS_UNIT empty.",
             *recorded));
  }
  for (const std::optional<double> metres : {given, recorded, thicknessUnitNamedBy(name, names)}) {
    if (metres) return convertThickness(*metres, frame, run_);
  }
  return factorOfInputsUnit(frame, run_);
}

double WeighedBlocks::localScale(const Block& block) {
  const double scale = ground_.areaNear(block.box.centre());
  if (units.groundArea != 1) return scale / units.groundArea;
  if (!isDistorted(scale)) return 1;
  if (!std::exchange(saidScale_, true))
    run_.warn(i18n(
        "%1 distorts the areas of some blocks by over 1%. Their tonnes are those on the ground.",
        frame.crs().name()));
  return scale;
}

WeighedBlocks::Factor WeighedBlocks::factor(const Parameter& number, const Parameter& column,
                                            const std::string& usual, const char* record) {
  const std::string name = run_.has(column) ? run_.text(column) : usual;
  const double recorded = parseNumber(blocks.metadata()[record]).value_or(1);
  const bool takesRecord = name.empty() && !run_.wasGiven(number) && recorded > 0;
  const double constant = takesRecord ? recorded : run_.optionalNumber(number).value_or(1);
  // A 1 beside a column that was named is only a dialog's default.
  const bool isChosen = constant != 1 || (name.empty() && run_.wasGiven(number) &&
                                          blocks.has(lowerCase(number.name)));
  if (!isChosen && name.empty() && recorded != 1) {
    run_.warn(i18n("%1 is given as 1, but the blocks record %2. Leave it empty to use theirs.",
                   number.name, recorded));
  } else {
    checkFactor(number, isChosen, column, !name.empty(), run_);
  }
  run_.info(compose("%1: %2", number.label.str(),
                    name.empty() ? formatNumber(constant) : "'" + name + "'"));
  return {constant, name.empty() ? std::nullopt : std::optional(blocks.addExtra(name)),
          number.name};
}

}  // namespace orestat
