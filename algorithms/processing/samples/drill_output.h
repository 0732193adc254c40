#pragma once

#include "processing/samples/drill_input.h"

// What `composite` and `intercepts` report besides their samples.
namespace orestat {

/// An algorithm's main output, then the problems, the traces and the columns.
Parameters drillOutputs(const Parameter& output);
std::vector<Result> drillResults();

/// Lists every problem in the log and in OUTPUT_PROBLEMS.
void reportProblems(Run& run, const std::vector<Problem>& problems);

/// Logs where each grade's metal went, warns of what faults took, and sets the results.
/// `keptLine` words the log's first line, from the grade, its metal and what was kept.
void reportMetal(Run& run, const Drilling& drilling, const std::vector<MetalAccount>& metal,
                 Tr keptLine);

/// A history without steps, whose grades are the assay table's.
SampleHistory historyOf(const Drilling& drilling);

/// Writes each hole from its collar to its end, one line for each interval. If `isKept` is given,
/// the column `intercept` holds its answer for a hole's index and one of its intervals.
void writeTraces(Run& run, const Drilling& drilling, SampleHistory history,
                 const std::function<bool(std::size_t, const Interval&)>& isKept = {});
/// Gives the step its problems by kind, the commonest first, in place of the warning about them.
void recordProblems(EarlierStep& step, const std::vector<Problem>& problems);

}  // namespace orestat
