#pragma once

#include <cstddef>
#include <functional>

#include "geostat/base/monitor.h"

namespace orestat {

/// Calls work(begin, end) for runs of the indices below `count`, on one thread for every `fewest`
/// of them, up to the monitor's limit. The calling thread works too and reports no progress, which
/// suits a step of under a millisecond that is repeated many times.
void shareOut(std::size_t count, std::size_t fewest, const Monitor& monitor,
              const std::function<void(std::size_t begin, std::size_t end)>& work);

}  // namespace orestat
