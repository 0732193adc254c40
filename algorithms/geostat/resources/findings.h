#pragma once

#include <string>

#include "geostat/resources/resource_options.h"
#include "geostat/resources/resource_summary.h"

namespace orestat {

// A resource summary in sentences. The log and the report use the same ones.

/// "Group 2, domain oxide: ", or nothing for the only part.
std::string prefixOf(const Scope& scope);

std::string describeArea(const AreaSummary& area);
std::string describeCapping(const PartSummary& part, bool applied);
/// The variogram and what else the variable's model holds.
std::string describeVariable(const VariableSummary& variable);
std::string describeSearch(const PartSummary& part);
std::string describeExtrapolation(const ResourceSummary& summary);

/// Logs a part's decisions, and warns of what weakens them.
void reportPart(const PartSummary& part, const ResourceOptions& options, Monitor& monitor);
void reportArea(const AreaSummary& area, Monitor& monitor);
/// A plain boundary limits the blocks but not the samples, which is wrong for an ore shell.
void warnIfOutsideDiffers(const Samples& samples, const Domains& domains, Monitor& monitor);
/// Fills in `gaps`.
void findGaps(Reconciliation& totals, bool hasGrade);
/// Logs the checks of the whole, and warns of those that fail.
void reportChecks(const ResourceSummary& summary, Monitor& monitor);

}  // namespace orestat
