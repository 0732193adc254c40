#pragma once

#include "geostat/validate/cross_validation.h"
#include "ui/report/report.h"

namespace orestat {

/// Left-out samples against their estimates, the errors, and how far the intervals hold.
void addValidation(Report& report, const Validation& validation,
                   const std::vector<Coverage>& coverage, const std::string& field);

/// One sentence on the size of the errors.
std::string describeErrors(const Validation& validation);
/// One sentence on the 16-84% interval; empty without coverage.
std::string describeCoverage(const std::vector<Coverage>& coverage);

/// Only the left-out samples against their estimates, and the histogram of the errors.
void addErrorCharts(Report& report, const Validation& validation, const std::string& field);

}  // namespace orestat
