#pragma once

#include <vector>

#include "geostat/counting/selection.h"
#include "geostat/deposit/deposit_model.h"

namespace orestat {

/// Each block's class by the selection's rule; empty without one. Classes are made on all the
/// ground before any is mined or left out, so no boundary, cutoff or depletion changes them.
std::vector<int> classifyBlocks(const DepositModel& model, const Selection& selection,
                                Monitor& monitor);

}  // namespace orestat
