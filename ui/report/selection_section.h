#pragma once

#include <string>
#include <vector>

#include "geostat/counting/count.h"
#include "ui/report/report.h"

// How a count selected its tonnes, in words and as a table.
namespace orestat {

/// Which kind of selection it was, what the cutoffs apply to, and each other constraint.
std::vector<std::string> describeSelection(const Selection& selection, const Count& count);
/// Why a cutoff on simulated intercepts gives other tonnes than the same one on the assays. Empty
/// where that cannot arise.
std::string describeWholeIntercepts(const DepositModel& model, const Count& count);
/// The rule and the polygons; empty without classes.
std::string describeClasses(const Selection& selection);

/// A sentence on what each constraint removed, in turn.
std::vector<std::string> describeSteps(const Count& count);
/// The same as a table, with P10 and P90.
void addSteps(Report& report, const Count& count);

}  // namespace orestat
