#pragma once

#include <string>
#include <vector>

#include "ui/report/resource_report.h"

// What a resource's report says of the warnings of its run and of the steps before it.
namespace orestat {

/// Those that matter, in the words of a client, the weightiest first.
std::vector<std::string> mainFindings(const ResourceOrigin& origin);
/// The five that could move the result most, in the words of a client.
void addMainFindings(Report& report, const ResourceOrigin& origin);
/// Every warning in full, and then the drillholes' problems, each as an appendix.
void addFindingAppendices(Report& report, const ResourceOrigin& origin);

}  // namespace orestat
