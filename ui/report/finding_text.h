#pragma once

#include <string>

#include "geostat/base/monitor.h"
#include "geostat/counting/finding.h"

namespace orestat {

/// What was found and what to do about it, after the name of its group and domain.
std::string describe(const Finding& finding);
/// Each as a note, or as a warning with its weight. With a statement, a finding on one group or
/// domain weighs only as much as that part's share of the tonnes.
void logFindings(const Findings& findings, Monitor& monitor, const Statement* statement = nullptr);

}  // namespace orestat
