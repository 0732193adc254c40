#include "processing/resources/tonnage.h"

namespace orestat {

void warnOfUnlikelyUnit(const std::string& unit, const std::string& field, Monitor& monitor) {
  std::string name = lowerCase(field);
  std::ranges::replace_if(
      name,
      [](char letter) {
        return std::string_view("_-.()[]").find(letter) != std::string_view::npos;
      },
      ' ');
  const auto says = [words = split(name, ' ')](std::string_view any) {
    return std::ranges::find_first_of(words, split(any, ' ')) != words.end();
  };
  const bool inPercent = unit == "%";
  const bool saysPercent = says("pct percent") || name.find('%') != std::string::npos;
  if (says("ppb oz/t opt") ||
      (inPercent ? !saysPercent && says("g/t gpt ppm au ag pt pd") : saysPercent)) {
    monitor.warn(
        i18n("'%1' does not look like a grade in %2. If it is not, the metal is wrong: "
             "set GRADE_UNIT, or convert the grades.",
             field, unit));
  }
}

void checkGradeUnit(const Units& units, const std::string& field, double highestGrade,
                    Monitor& monitor) {
  if (units.grade == Units::Grade::kPercent && highestGrade > 100) {
    monitor.warn(i18n(
        "Grades reach %1, which cannot be a percentage, so the metal is wrong. Set GRADE_UNIT.",
        highestGrade));
  } else {
    warnOfUnlikelyUnit(units.gradeSymbol(), field, monitor);
  }
}

void checkFactor(const Parameter& number, bool hasNumber, const Parameter& column, bool hasColumn,
                 Monitor& monitor) {
  if (hasNumber && hasColumn)
    throw Error(i18n("Give %1 or %2, not both.", number.name, column.name));
  if (!hasNumber && !hasColumn)
    monitor.warn(i18n("%1 is 1. Set it, or the tonnes are only relative.", number.name));
}

std::vector<double> readCutoffs(Run& run, const std::function<const Distribution&()>& grades) {
  if (!run.numbers(kCutoffs).empty()) return distinctNumbers(run, kCutoffs);
  std::vector<double> cutoffs = suitedCutoffs(grades());
  run.info(i18n("Cutoffs: %1.", joinNumbers(cutoffs, ",")));
  return cutoffs;
}

}  // namespace orestat
