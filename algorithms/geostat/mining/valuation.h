#pragma once

#include "geostat/counting/selector.h"
#include "geostat/mining/layout.h"

namespace orestat {

/// The same selection with a value. If it had none, a tonne is worth its grade less the lowest
/// cutoff, and the cutoffs are lowered alike. So the same blocks pass each of them.
Selection withValue(Selection selection, const DepositModel& model);

/// Averages each block's tonnes and value over the realisations, after dilution. A cell is barred
/// where most of its tonnes fail the condition, or have no value. The selection has a value, and
/// `classes` has one for each block, or is empty.
ValuedGround valueGroup(const DepositModel& model, const Selection& selection,
                        std::span<const int> classes, std::size_t group, Monitor& monitor);

/// What the cells that pay would be worth if each could be mined alone.
double valueOfFreeCells(const ValuedGround& ground, double cutoff);

}  // namespace orestat
