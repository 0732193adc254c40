#pragma once

#include "geostat/samples/samples.h"

namespace orestat {

/// Marks the samples whose coordinates cannot be right: those that lie apart from all the rest by
/// many times the rest's own extent, and those left at (0, 0) away from the drilling. A distant
/// patch of five or more holes is real drilling, unless it is the rest's own ground with X and Y
/// swapped, or a thousand times its extent away. The samples may be in any order.
std::vector<bool> findStrays(std::span<const Sample> samples);

}  // namespace orestat
