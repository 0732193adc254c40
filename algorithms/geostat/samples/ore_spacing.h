#pragma once

#include "geostat/samples/samples.h"

namespace orestat {

/// The drill spacing where the ore is: the median spacing of the samples, each counted by its
/// spacing and by its accumulation above the mean. It is at least a fifth of the widest pattern's
/// spacing, and is typicalSpacing unless it is clearly closer than that. If the grades are all
/// equal, thickness tells where the ore is. The samples must be in order.
double oreSpacing(std::span<const Sample> samples);

}  // namespace orestat
