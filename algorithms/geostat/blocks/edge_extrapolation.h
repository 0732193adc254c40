#pragma once

#include <vector>

#include "geostat/base/monitor.h"
#include "geostat/geometry/grid.h"

namespace orestat {

/// Fills the `wanted` cells that are empty. Each looks along the eight directions, and carries on
/// the trend of the two first informed cells in the nearest one, within the range of all informed
/// cells. A cell that sees none stays empty.
std::vector<double> extrapolateEdges(const Grid& grid, const std::vector<double>& values,
                                     const std::vector<bool>& wanted, Monitor& monitor);

}  // namespace orestat
