#pragma once

#include <functional>

#include "geostat/mining/covering.h"

namespace orestat {

inline constexpr std::size_t kRelaxationPasses = 40;

/// A value that no selection of the covering can exceed, by Lagrangian relaxation.
///
/// A rectangle is a segment in its top row, from each cell of which a segment hangs down a column.
/// So each row chooses top edges, each column chooses where its segments start, and the two must
/// agree. In place of that rule, a column pays the row a price for each start. Every line is then
/// solved exactly by itself, and for any prices the sum is an upper bound. The prices are improved
/// by passing min-marginals between the lines.
///
/// `afterPass` is called kRelaxationPasses times, and may throw to stop the work.
double upperBound(const Covering& covering, const std::function<void()>& afterPass);

}  // namespace orestat
