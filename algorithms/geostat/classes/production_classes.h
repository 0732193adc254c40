#pragma once

#include <vector>

#include "geostat/base/monitor.h"
#include "geostat/geometry/grid.h"

namespace orestat {

/// Classes by the simulated error of production. Ground is measured where the square around it that
/// holds a quarter's tonnes has its metal within 15% nine times in ten, indicated where a year's
/// square has, and otherwise inferred.
///
/// `tonnes` has each cell's mean, and `metal` each realisation's cells. `production` is tonnes a
/// year. The classes are not yet smoothed, and cells without tonnes have kNone.
std::vector<int> classesByProduction(const Grid& grid, const std::vector<double>& tonnes,
                                     const std::vector<std::vector<float>>& metal,
                                     double production, const Monitor& monitor);

}  // namespace orestat
