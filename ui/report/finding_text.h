#pragma once

#include <string>

#include "geostat/base/monitor.h"
#include "geostat/counting/finding.h"

namespace orestat {

/// What was found and what to do about it, after the name of its group and domain.
std::string describe(const Finding& finding);
/// Each as a warning or a note.
void logFindings(const Findings& findings, Monitor& monitor);

}  // namespace orestat
