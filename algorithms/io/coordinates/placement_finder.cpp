#include "io/coordinates/placement_finder.h"

#include <algorithm>

namespace orestat {
namespace {

/// Longitudes that are split by the dateline, or by 0 and 360, become one run. Takes and leaves
/// them sorted.
void joinLongitudes(std::vector<double>& x) {
  if (x.front() < -180 || x.back() > 360) return;
  // Any mine grid has gaps, but only degrees leave nearly the whole circle empty.
  constexpr double kLeastGap = 340;
  const auto gap =
      std::ranges::adjacent_find(x, [](double a, double b) { return b - a > kLeastGap; });
  if (gap == x.end()) return;
  std::for_each(x.begin(), gap + 1, [](double& longitude) { longitude += 360; });
  std::ranges::sort(x);
}

}  // namespace

Placement PlacementFinder::placement() {
  if (x_.empty()) return known_;
  std::ranges::sort(x_);
  std::ranges::sort(y_);
  if (known_.crs.inDegrees() && y_.front() >= -90 && y_.back() <= 90) joinLongitudes(x_);
  const auto without = [&](std::size_t outermost) {
    const std::size_t last = x_.size() - 1 - outermost;
    return Box{{x_[outermost], y_[outermost]}, {x_[last], y_[last]}};
  };
  return {known_.name, known_.crs, without(0), without(x_.size() / 10)};
}

}  // namespace orestat
