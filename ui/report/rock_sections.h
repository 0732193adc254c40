#pragma once

#include <string>
#include <utility>
#include <vector>

#include "geostat/resources/resource_summary.h"
#include "ui/report/report.h"

namespace orestat {

/// Which of a part's rocks share a model and why, or the two populations that its grades show.
/// Nothing if it has neither.
std::vector<std::string> describeRocks(const PartSummary& part);

/// Each variable that was drawn in a part, after the words that say whose it is.
std::vector<std::pair<std::string, const VariableSummary*>> modelsIn(const PartSummary& part);

/// The statement's totals by rock. Nothing without rocks.
void addRockStatement(Report& report, const Statement& statement);

/// A section with each rock's samples and model, a map of the likeliest rock, and the contacts.
/// Nothing without rocks or populations.
void addRocks(Report& report, const ResourceSummary& summary);

}  // namespace orestat
