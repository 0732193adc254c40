#pragma once

#include <functional>
#include <vector>

#include "geostat/geometry/grid.h"
#include "geostat/geometry/polygon.h"

namespace orestat {

/// The share of the box inside a polygon that is already clipped to it; round-off at either end
/// gives exactly 0 or 1.
double shareOfBox(const Polygon& clipped, const Box& box);

/// The exact share of each cell of these rows that lies inside the polygon.
std::vector<double> coverageOfRows(const Grid& grid, std::size_t firstRow, std::size_t rows,
                                   const Polygon& polygon);
/// Calls visit(cell, share) for each cell that has any area inside, in no useful order.
void forEachCoveredCell(const Grid& grid, const Polygon& polygon,
                        const std::function<void(std::size_t, double)>& visit);

}  // namespace orestat
