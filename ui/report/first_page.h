#pragma once

#include "ui/report/resource_report.h"

namespace orestat {

/// What a reader who stops at the first page needs: the statement at the base cutoff, the notes
/// without which it must not be quoted, the findings that matter most, and one map.
void addFirstPage(Report& report, const DepositModel& model, const Selection& selection,
                  const Count& count, const MappedBlocks& blocks, const ResourceOrigin& origin,
                  bool cutoffsWereGiven);

/// The notes that go beneath the statement's table wherever it is printed: the whole one, or
/// that of one group.
std::vector<std::string> notesOfStatement(const DepositModel& model, const Selection& selection,
                                          const Count& count,
                                          const std::optional<std::string>& group = {});
/// The author, if there is one, and the date.
std::string bylineOf(const ResourceOrigin& origin);

}  // namespace orestat
