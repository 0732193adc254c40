#pragma once

#include <string>

#include "geostat/resources/resource_options.h"
#include "geostat/resources/resource_summary.h"

// A resource summary in sentences. The log and the report use the same ones.
namespace orestat {

/// `mined` is the part of it that is mined out.
std::string describeArea(const AreaSummary& area, double mined);
std::string describeCapping(const PartSummary& part, bool applied);
/// The variogram and what else the variable's model holds.
std::string describeVariable(const VariableSummary& variable);
std::string describeSearch(const PartSummary& part);
std::string describeExtrapolation(const ResourceSummary& summary);

/// Logs each decision, and warns of each check that fails.
void logResource(const ResourceSummary& summary, const ResourceOptions& options, Monitor& monitor);

}  // namespace orestat
