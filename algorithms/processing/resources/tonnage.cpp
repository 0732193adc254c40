#include "processing/resources/tonnage.h"

namespace orestat {

Units::Grade gradeUnitOf(Run& run, const SampleHistory::Grade& grade) {
  const auto chosen = run.choice<Units::Grade>(kGradeUnit);
  const std::optional<Units::Grade> own = Units::gradeNamed(grade.unit);
  if (!own) {
    warnOfUnlikelyUnit(chosen, grade, run);
  }
  if (!own || Units{*own}.metalFactor() == Units{chosen}.metalFactor()) {
    run.info(i18n("%1 is in %2.", grade.element, Units{chosen}.gradeSymbol()));
    return chosen;
  }
  const std::string finding =
      i18n("%1 is in %2, by its name or its record.", grade.element, Units{*own}.gradeSymbol());
  // Dialogs and saved models give % whether or not anyone chose it.
  if (chosen != Units::Grade::kPercent) {
    throw Error(
        finding + " " +
        i18n("GRADE_UNIT says %1. Correct it, or the column's name.", Units{chosen}.gradeSymbol()));
  }
  if (!run.wasGiven(kGradeUnit)) run.info(finding);
  if (run.wasGiven(kGradeUnit))
    run.caution(
        {finding + " " + i18n("That is used in place of GRADE_UNIT, which says %."), {}, 0});
  return *own;
}

void warnOfUnlikelyUnit(Units::Grade unit, const SampleHistory::Grade& grade, Monitor& monitor) {
  const bool isPrecious = hasWordOf(grade.element, "au ag pt pd gold silver");
  if (grade.unit.empty() && !(isPrecious && unit == Units::Grade::kPercent)) return;
  monitor.caution({i18n("'%1' does not look like a grade in %2. If it is not, the metal is wrong: "
                        "set GRADE_UNIT, or convert the grades.",
                        trimmed(grade.element + " " + grade.unit), Units{unit}.gradeSymbol()),
                   i18n("'%1' does not look like a grade in %2. If it is not, the metal is wrong.",
                        trimmed(grade.element + " " + grade.unit), Units{unit}.gradeSymbol()),
                   1});
}

void checkGradeUnit(const Units& units, double highestGrade, Monitor& monitor) {
  if (units.grade == Units::Grade::kPercent && highestGrade > 100) {
    monitor.caution({i18n("Grades reach %1, which cannot be a percentage, so the metal is wrong. "
                          "Set GRADE_UNIT.",
                          highestGrade),
                     {},
                     1});
  }
}

void checkFactor(const Parameter& number, bool hasNumber, const Parameter& column, bool hasColumn,
                 Monitor& monitor) {
  if (hasNumber && hasColumn)
    throw Error(i18n("Give %1 or %2, not both.", number.name, column.name));
  if (!hasNumber && !hasColumn)
    monitor.caution({i18n("%1 is 1. Set it, or the tonnes are only relative.", number.name),
                     number.name == std::string_view("DENSITY")
                         ? i18n("No density was given, so the tonnes are only relative.")
                         : i18n("No thickness was given, so the tonnes are only relative."),
                     1});
}

std::vector<double> readCutoffs(Run& run, const std::function<const Distribution&()>& grades) {
  if (!run.numbers(kCutoffs).empty()) return distinctNumbers(run, kCutoffs);
  std::vector<double> cutoffs = suitedCutoffs(grades());
  run.info(i18n("Cutoffs: %1.", joinNumbers(cutoffs, ",")));
  return cutoffs;
}

}  // namespace orestat
