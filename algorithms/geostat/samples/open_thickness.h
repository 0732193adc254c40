#pragma once

#include <span>
#include <vector>

#include "geostat/geometry/point.h"

namespace orestat {

/// What a hole shows of a thickness, or of an amount that grows with it.
struct SeenThickness {
  Point at;
  double value = 0;
  /// The hole saw only a part of the body, so the value is a lower bound, or 0 if it has none.
  bool isOpen = false;
};

/// For each hole, its value; for an open one, the mean that it would have given that it reaches
/// the bound, if it is lognormal like its nearest whole neighbours in ore. Without such neighbours,
/// the bound itself.
std::vector<double> expectedThicknesses(std::span<const SeenThickness> holes);

}  // namespace orestat
