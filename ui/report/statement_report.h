#pragma once

#include <string>

#include "ui/report/resource_report.h"

namespace orestat {

/// What a statement's report says of the run that made its deposit model.
struct StatementOrigin {
  ResourceOrigin estimate;
  /// Such as "OreStat 1.2.0".
  std::string product;
  bool cutoffsWereGiven;
};

Report statementReport(const DepositModel& model, const Selection& selection, const Count& count,
                       const MappedBlocks& blocks, const StatementOrigin& origin);

}  // namespace orestat
