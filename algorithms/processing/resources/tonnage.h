#pragma once

#include "geostat/counting/grade_tonnage.h"
#include "processing/inputs/grade_record.h"
#include "processing/inputs/study.h"
#include "processing/resources/unit_input.h"

// What `gradetonnage` and `estimateresource` share.
namespace orestat {

inline constexpr auto kResourceCutoffs = kCutoffs.explained(
    Tr("Ore is above these grades, such as 0.5,1,2. Empty: round values across the grades."));
/// The unit that the grade's name or record gives, or else GRADE_UNIT. Throws an Error if a chosen
/// GRADE_UNIT contradicts it.
Units::Grade gradeUnitOf(Run& run, const SampleHistory::Grade& grade);
/// For a grade whose own unit is unknown, or gives no metal: warns if it is unlikely to be `unit`.
void warnOfUnlikelyUnit(Units::Grade unit, const SampleHistory::Grade& grade, Monitor& monitor);
void checkGradeUnit(const Units& units, double highestGrade, Monitor& monitor);
/// A thickness or density is `number`, or each block's own from `column`, but not both.
void checkFactor(const Parameter& number, bool hasNumber, const Parameter& column, bool hasColumn,
                 Monitor& monitor);

/// CUTOFFS, or else round values across `grades`, which it logs.
std::vector<double> readCutoffs(Run& run, const std::function<const Distribution&()>& grades);
}  // namespace orestat
