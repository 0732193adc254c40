#pragma once

#include <functional>
#include <vector>

#include "geostat/base/numbers.h"

namespace orestat {

struct Minimum {
  std::vector<double> at{};
  double value = kInfinity;
};

/// Nelder and Mead's (1965) simplex search, for a few parameters and no derivatives. The first
/// simplex reaches `step` from `start` along each axis.
Minimum minimise(const std::function<double(const std::vector<double>&)>& function,
                 const std::vector<double>& start, double step, int evaluations);

}  // namespace orestat
