#pragma once

#include <functional>

namespace orestat {

/// A zero of a function whose sign differs at the two ends (Boost's TOMS 748).
double rootBetween(const std::function<double(double)>& function, double low, double high);

/// Calls visit(x, weight) at the nodes of Simpson's rule. `steps` is even.
template <typename Visit>
void forSimpsonNodes(double low, double high, int steps, Visit visit) {
  const double width = (high - low) / steps;
  for (int i = 0; i <= steps; ++i) {
    visit(low + i * width, width / 3 * (i == 0 || i == steps ? 1 : 2 + 2 * (i % 2)));
  }
}

}  // namespace orestat
