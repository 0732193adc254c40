#include "geostat/simd/pairs.h"

#include "geostat/simd/kernels.h"

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geostat/simd/pairs.cpp"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h.
#include <hwy/highway.h>

#include "geostat/simd/compress.h"

HWY_BEFORE_NAMESPACE();
namespace orestat::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// No multiply-add is fused, so every instruction set puts a pair in the same lag.
std::size_t findPairsHere(const PairClasses& classes, const double* x, const double* y,
                          std::size_t from, std::size_t end, PairFinder* found) {
  const hn::CappedTag<double, kLanes> reals;
  const hn::RebindToSigned<decltype(reals)> wholes;
  const auto constant = [&](double value) HWY_ATTR { return hn::Set(reals, value); };
  std::size_t count = 0;
  for (std::size_t first = from + 1; first < end; first += hn::Lanes(reals)) {
    const auto dx = hn::Sub(hn::LoadU(reals, x + first), constant(x[from]));
    const auto dy = hn::Sub(hn::LoadU(reals, y + first), constant(y[from]));
    const auto distance = hn::Sqrt(hn::Add(hn::Mul(dx, dx), hn::Mul(dy, dy)));
    const auto lag = hn::Sub(hn::Ceil(hn::Div(distance, constant(classes.width))), constant(1));
    const auto farthest =
        hn::Min(hn::Mul(constant(classes.spread), distance), constant(classes.band));
    auto directions = hn::Zero(wholes);
    std::uint64_t bit = 1;
    for (const Point axis : classes.axes) {
      const auto aside = hn::Sub(hn::Mul(constant(axis.x), dy), hn::Mul(constant(axis.y), dx));
      const auto matches = hn::RebindMask(wholes, hn::Le(hn::Abs(aside), farthest));
      const auto flag = hn::Set(wholes, static_cast<std::int64_t>(bit));
      directions = hn::Or(directions, hn::IfThenElseZero(matches, flag));
      bit <<= 1U;
    }
    const auto kept = hn::AndNot(hn::RebindMask(reals, hn::Eq(directions, hn::Zero(wholes))),
                                 hn::Lt(lag, constant(real(classes.lags))));
    const auto keptWholes = hn::RebindMask(wholes, kept);
    const auto partners = hn::Iota(wholes, static_cast<std::int64_t>(first));
    storeKept(wholes, partners, keptWholes, &found->partners[count]);
    storeKept(wholes, directions, keptWholes, &found->directions[count]);
    storeKept(reals, distance, kept, &found->distances[count]);
    storeKept(reals, hn::Max(lag, constant(0)), kept, &found->lags[count]);
    count += hn::CountTrue(reals, kept);
  }
  return count;
}

}  // namespace orestat::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orestat::simd {

HWY_EXPORT(findPairsHere);

PairFinder::PairFinder(const std::vector<Point>& points, PairClasses classes)
    : partners(points.size() + kLanes),
      distances(partners.size()),
      lags(partners.size()),
      directions(partners.size()),
      classes_(std::move(classes)),
      x_(partners.size(), kInfinity),
      y_(partners.size(), 0) {
  for (std::size_t i = 0; i < points.size(); ++i) {
    x_[i] = points[i].x;
    y_[i] = points[i].y;
  }
}

std::size_t PairFinder::find(std::size_t from) {
  const double reach = classes_.width * real(classes_.lags) * (1 + 1e-12);
  const auto end = std::partition_point(x_.begin(), x_.end() - kLanes,
                                        [&](double x) { return x - x_[from] <= reach; });
  return HWY_DYNAMIC_DISPATCH(findPairsHere)(classes_, x_.data(), y_.data(), from,
                                             static_cast<std::size_t>(end - x_.begin()), this);
}

}  // namespace orestat::simd
#endif
