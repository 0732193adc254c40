#pragma once

#include <string>

#include "ui/report/resource_report.h"

namespace orestat {

/// Each group's area, and its maps of grade, thickness and class.
void addResourceMaps(Report& report, const ResourceSummary& summary, const ResourceOptions& options,
                     const std::string& lengthUnit);

}  // namespace orestat
