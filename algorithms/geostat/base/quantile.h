#pragma once

#include <vector>

#include "geostat/base/numbers.h"

namespace orestat {

/// The value whose rank is nearest to that share of the way up. There is at least one.
inline double quantileOf(std::vector<double> values, double share) {
  const auto at = values.begin() + std::lround(share * real(values.size() - 1));
  std::ranges::nth_element(values, at);
  return *at;
}

}  // namespace orestat
