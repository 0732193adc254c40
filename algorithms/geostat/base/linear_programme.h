#pragma once

#include <vector>

#include "geostat/base/matrix.h"

namespace orestat {

/// The x, with no element negative, that minimises the sum of costs[i] * |a x - b|[i], by GLPK.
/// A row with an infinite cost holds exactly.
std::vector<double> leastAbsoluteDeviation(const Matrix& a, const std::vector<double>& b,
                                           const std::vector<double>& costs);

}  // namespace orestat
