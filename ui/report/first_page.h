#pragma once

#include "ui/report/resource_report.h"

namespace orestat {

/// What a reader who stops at the first page needs: the statement at the base cutoff, and the notes
/// without which it must not be quoted.
void addFirstPage(Report& report, const DepositModel& model, const Selection& selection,
                  const Count& count, const ResourceOrigin& origin, bool cutoffsWereGiven);

}  // namespace orestat
