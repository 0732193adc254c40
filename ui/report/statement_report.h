#pragma once

#include <string>
#include <vector>

#include "ui/report/resource_report.h"

namespace orestat {

/// What a statement's report says of the run that made its deposit model.
struct StatementOrigin {
  ResourceOrigin estimate;
  /// Such as "OreStat 1.2.0".
  std::string product;
  std::vector<std::string> warnings;
  bool cutoffsWereGiven;
  /// The user's own words for the first page. The title and the author may be empty.
  std::string title;
  std::string author;
  std::string date;
};

Report statementReport(const DepositModel& model, const Selection& selection, const Count& count,
                       const MappedBlocks& blocks, const StatementOrigin& origin);

}  // namespace orestat
