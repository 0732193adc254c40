#pragma once

#include "processing/interactive/result_reading.h"
#include "processing/resources/stored_curve.h"

namespace orestat {

/// Counts the deposit model as its own run did, within the run's BOUNDARY and CONDITION, at the
/// cutoffs of its `stored` curve and the run's CUTOFFS. `result` is where its blocks lie.
ResultTonnage readDeposit(Run& run, const TonnageQuestion& question, const Placement& result,
                          const StoredCurve& stored);

/// What follows the number of a cutoff on `band`. Without a unit of grade it is a thickness.
std::string cutoffUnitOf(const std::string& band, const std::string& element,
                         const std::string& gradeUnit);

}  // namespace orestat
