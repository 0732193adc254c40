#pragma once

#include "geostat/samples/samples.h"

namespace orestat {

/// Along the samples' trend lines, if they have any. Priors are centred on it.
Anisotropy expectedAnisotropy(const Samples& samples);

}  // namespace orestat
