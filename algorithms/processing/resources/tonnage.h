#pragma once

#include "geostat/counting/grade_tonnage.h"
#include "processing/inputs/study.h"
#include "processing/resources/unit_input.h"

// What `gradetonnage` and `estimateresource` share.
namespace orestat {

inline constexpr auto kResourceCutoffs = kCutoffs.explained(
    Tr("Ore is above these grades, such as 0.5,1,2. Empty: round values across the grades."));
/// Warns if a field's name suggests another unit than this one.
void warnOfUnlikelyUnit(const std::string& unit, const std::string& field, Monitor& monitor);
void checkGradeUnit(const Units& units, const std::string& field, double highestGrade,
                    Monitor& monitor);
/// A thickness or density is `number`, or each block's own from `column`, but not both.
void checkFactor(const Parameter& number, bool hasNumber, const Parameter& column, bool hasColumn,
                 Monitor& monitor);

/// CUTOFFS, or else round values across `grades`, which it logs.
std::vector<double> readCutoffs(Run& run, const std::function<const Distribution&()>& grades);
}  // namespace orestat
