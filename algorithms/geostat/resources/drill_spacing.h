#pragma once

#include "geostat/base/monitor.h"
#include "geostat/variogram/model.h"

namespace orestat {

/// The kriging standard error of a square block centred between four holes of a square pattern,
/// which is the worst place for a small block.
double standardErrorOnPattern(const VariogramModel& model, double spacing, double blockSize,
                              Monitor& monitor);

}  // namespace orestat
