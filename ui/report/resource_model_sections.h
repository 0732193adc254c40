#pragma once

#include <string>
#include <vector>

#include "ui/report/resource_report.h"

namespace orestat {

// The sections of a resource's report that go through each domain's samples and model in turn.

void addSampleStatistics(Report& report, const ResourceSummary& summary,
                         const ResourceOptions& options);
/// The outliers by hole, and the resource with and without capping.
void addCapping(Report& report, const ResourceSummary& summary, const ResourceOptions& options,
                const HoleNames& holes);
void addModels(Report& report, const ResourceSummary& summary);

}  // namespace orestat
