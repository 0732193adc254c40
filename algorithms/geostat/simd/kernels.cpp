#include "geostat/simd/kernels.h"

#include <algorithm>

#include "geostat/geometry/rank_key.h"

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geostat/simd/kernels.cpp"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include "geostat/simd/compress.h"

HWY_BEFORE_NAMESPACE();
namespace orestat::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, kLanes>;
using Vector = hn::Vec<Tag>;

// A register may be narrower than kLanes; `lane` is where its slice starts.
HWY_INLINE std::size_t width() { return hn::Lanes(Tag()); }
HWY_INLINE Vector constant(double value) { return hn::Set(Tag(), value); }
HWY_INLINE Vector load(const Lanes& from, std::size_t lane) {
  return hn::Load(Tag(), from.values.data() + lane);
}
HWY_INLINE void store(Vector value, Lanes& to, std::size_t lane) {
  hn::Store(value, Tag(), to.values.data() + lane);
}

/// From the squared distance in ranges.
template <Shape kShape>
HWY_INLINE Vector covariance(Vector squared, double exponent) {
  const Vector one = constant(1);
  const auto atOrigin = hn::Eq(squared, hn::Zero(Tag()));
  const auto decay = [](Vector x) HWY_ATTR {
    return hn::Exp(Tag(), hn::Mul(constant(-3), hn::Min(x, constant(200))));
  };
  if constexpr (kShape == Shape::kNugget) {
    return hn::IfThenElseZero(atOrigin, one);
  } else if constexpr (kShape == Shape::kSpherical) {
    const Vector capped = hn::Min(squared, one);
    return hn::MulAdd(hn::Sqrt(capped), hn::MulAdd(capped, constant(0.5), constant(-1.5)), one);
  } else if constexpr (kShape == Shape::kExponential) {
    return decay(hn::Sqrt(squared));
  } else if constexpr (kShape == Shape::kGaussian) {
    return decay(squared);
  } else if constexpr (kShape == Shape::kHole) {
    const Vector h = hn::Sqrt(squared);
    const Vector turns = hn::NegMulAdd(constant(2), hn::Round(hn::Mul(h, constant(0.5))), h);
    const Vector sine = hn::Sin(Tag(), hn::Mul(constant(kPi), turns));
    return hn::IfThenElse(atOrigin, one, hn::Div(sine, hn::Mul(constant(kPi), h)));
  } else if constexpr (kShape == Shape::kLinear) {
    return hn::Neg(hn::Sqrt(squared));
  } else if constexpr (kShape == Shape::kPower) {
    const Vector logarithm = hn::Log(Tag(), hn::IfThenElse(atOrigin, one, squared));
    const Vector power = hn::Exp(Tag(), hn::Mul(constant(exponent / 2), logarithm));
    return hn::IfThenZeroElse(atOrigin, hn::Neg(power));
  } else {
    return hn::Neg(hn::Log1p(Tag(), hn::Sqrt(squared)));
  }
}

template <Shape kShape>
void addShape(const Kernel& kernel, double sill, const LanePoint* points, std::size_t count,
              const LanePoint& from, Lanes* out) {
  const Point along = kernel.metric.along();
  const Point across = kernel.metric.across();
  const double exponent = kernel.exponent;
  for (std::size_t lane = 0; lane < kLanes; lane += width()) {
    const Vector fromX = load(from.x, lane);
    const Vector fromY = load(from.y, lane);
    for (std::size_t i = 0; i < count; ++i) {
      const Vector dx = hn::Sub(load(points[i].x, lane), fromX);
      const Vector dy = hn::Sub(load(points[i].y, lane), fromY);
      const Vector u = hn::MulAdd(constant(along.x), dx, hn::Mul(constant(along.y), dy));
      const Vector v = hn::MulAdd(constant(across.x), dx, hn::Mul(constant(across.y), dy));
      const Vector value = covariance<kShape>(hn::MulAdd(u, u, hn::Mul(v, v)), exponent);
      store(hn::MulAdd(constant(sill), value, load(out[i], lane)), out[i], lane);
    }
  }
}

void addCovariancesHere(const Kernel& kernel, double sill, const LanePoint* points,
                        std::size_t count, const LanePoint& from, Lanes* out) {
  static constexpr std::array kByShape{addShape<Shape::kNugget>,      addShape<Shape::kSpherical>,
                                       addShape<Shape::kExponential>, addShape<Shape::kGaussian>,
                                       addShape<Shape::kHole>,        addShape<Shape::kLinear>,
                                       addShape<Shape::kPower>,       addShape<Shape::kDeWijs>};
  kByShape[static_cast<std::size_t>(kernel.shape)](kernel, sill, points, count, from, out);
}

/// sum - row[begin..end) . vector[begin..end)
HWY_INLINE Vector subtractProducts(Vector sum, const Lanes* row, const Lanes* vector,
                                   std::size_t begin, std::size_t end, std::size_t lane) {
  for (std::size_t k = begin; k < end; ++k) {
    sum = hn::NegMulAdd(load(row[k], lane), load(vector[k], lane), sum);
  }
  return sum;
}

/// The same for four rows from `first`, whose independent sums keep the multipliers busy.
HWY_INLINE void subtractProducts(const std::array<Lanes*, 4>& sums, const Lanes* triangle,
                                 std::size_t first, const Lanes* vector, std::size_t count,
                                 std::size_t lane) {
  const Lanes* row0 = triangle + rowStart(first);
  const Lanes* row1 = row0 + first + 1;
  const Lanes* row2 = row1 + first + 2;
  const Lanes* row3 = row2 + first + 3;
  Vector sum0 = load(*sums[0], lane);
  Vector sum1 = load(*sums[1], lane);
  Vector sum2 = load(*sums[2], lane);
  Vector sum3 = load(*sums[3], lane);
  for (std::size_t k = 0; k < count; ++k) {
    const Vector factor = load(vector[k], lane);
    sum0 = hn::NegMulAdd(load(row0[k], lane), factor, sum0);
    sum1 = hn::NegMulAdd(load(row1[k], lane), factor, sum1);
    sum2 = hn::NegMulAdd(load(row2[k], lane), factor, sum2);
    sum3 = hn::NegMulAdd(load(row3[k], lane), factor, sum3);
  }
  store(sum0, *sums[0], lane);
  store(sum1, *sums[1], lane);
  store(sum2, *sums[2], lane);
  store(sum3, *sums[3], lane);
}

// Column by column. Entries hold L * D until their own row's turn, when they are divided by D.
void factoriseHere(Lanes* triangle, std::size_t size, Lanes* inverses, std::size_t pivots) {
  for (std::size_t lane = 0; lane < kLanes; lane += width()) {
    for (std::size_t j = 0; j < size; ++j) {
      Lanes* row = triangle + rowStart(j);
      Vector pivot = load(row[j], lane);
      const std::size_t before = std::min(j, pivots);
      for (std::size_t k = 0; k < before; ++k) {
        const Vector scaled = load(row[k], lane);
        const Vector factor = hn::Mul(scaled, load(inverses[k], lane));
        pivot = hn::NegMulAdd(scaled, factor, pivot);
        store(factor, row[k], lane);
      }
      const Vector inverse = hn::Div(constant(1), pivot);
      store(j < pivots ? inverse : pivot, row[j], lane);
      store(inverse, inverses[j], lane);

      const auto entry = [&](std::size_t i) { return triangle + rowStart(i) + j; };
      std::size_t i = j + 1;
      for (; i + 4 <= size; i += 4) {
        subtractProducts({entry(i), entry(i + 1), entry(i + 2), entry(i + 3)}, triangle, i, row,
                         before, lane);
      }
      for (; i < size; ++i) {
        store(subtractProducts(load(*entry(i), lane), triangle + rowStart(i), row, 0, before, lane),
              *entry(i), lane);
      }
    }
  }
}

void forwardOwn(const Lanes* factors, std::size_t size, Lanes* vector) {
  for (std::size_t first = 0; first < size; first += 4) {
    const bool whole = first + 4 <= size;
    Lanes* part = vector + first;
    for (std::size_t lane = 0; lane < kLanes; lane += width()) {
      if (whole) {
        subtractProducts({part, part + 1, part + 2, part + 3}, factors, first, vector, first, lane);
      }
      for (std::size_t i = first; i < std::min(first + 4, size); ++i) {
        store(subtractProducts(load(vector[i], lane), factors + rowStart(i), vector,
                               whole ? first : 0, i, lane),
              vector[i], lane);
      }
    }
  }
}

/// Divides by D and solves with L', two rows at a time to halve the stores.
void backwardOwn(const Lanes* factors, std::size_t size, Lanes* vector) {
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t lane = 0; lane < kLanes; lane += width()) {
      store(hn::Mul(load(vector[i], lane), load(factors[rowStart(i) + i], lane)), vector[i], lane);
    }
  }
  for (std::size_t end = size; end >= 2; end -= 2) {
    const Lanes* lastRow = factors + rowStart(end - 1);
    const Lanes* rowBefore = factors + rowStart(end - 2);
    for (std::size_t lane = 0; lane < kLanes; lane += width()) {
      const Vector last = load(vector[end - 1], lane);
      const Vector before =
          hn::NegMulAdd(load(lastRow[end - 2], lane), last, load(vector[end - 2], lane));
      store(before, vector[end - 2], lane);
      for (std::size_t k = 0; k < end - 2; ++k) {
        const Vector rest = hn::NegMulAdd(load(lastRow[k], lane), last, load(vector[k], lane));
        store(hn::NegMulAdd(load(rowBefore[k], lane), before, rest), vector[k], lane);
      }
    }
  }
}

void dotHere(const Lanes* a, const Lanes* b, std::size_t count, Lanes* sum) {
  for (std::size_t lane = 0; lane < kLanes; lane += width()) {
    store(hn::Neg(subtractProducts(hn::Zero(Tag()), a, b, 0, count, lane)), *sum, lane);
  }
}

void tripleDotHere(const Lanes* a, const Lanes* b, const Lanes* c, std::size_t count, Lanes* sum) {
  for (std::size_t lane = 0; lane < kLanes; lane += width()) {
    Vector total = hn::Zero(Tag());
    for (std::size_t k = 0; k < count; ++k)
      total = hn::MulAdd(hn::Mul(load(a[k], lane), load(b[k], lane)), load(c[k], lane), total);
    store(total, *sum, lane);
  }
}

/// Products of tiny numbers are zeroed before they turn denormal, which is very slow.
HWY_INLINE Vector flushed(Vector value) {
  return hn::IfThenZeroElse(hn::Lt(hn::Abs(value), constant(1e-60)), value);
}

// A lane's first power is the value times those of its 1st, 2nd and 4th powers that the bits of the
// lane's number name.
void addPowersHere(const double* values, std::size_t count, double weight, std::size_t passes,
                   Lanes* out) {
  static constexpr std::array<Lanes, 3> kBits{
      {{{0, 1, 0, 1, 0, 1, 0, 1}}, {{0, 0, 1, 1, 0, 0, 1, 1}}, {{0, 0, 0, 0, 1, 1, 1, 1}}}};
  for (std::size_t i = 0; i < count; ++i) {
    const Vector first = flushed(constant(values[i]));
    const Vector second = flushed(hn::Mul(first, first));
    const Vector fourth = flushed(hn::Mul(second, second));
    const Vector eighth = flushed(hn::Mul(fourth, fourth));
    for (std::size_t lane = 0; lane < kLanes; lane += width()) {
      const auto ifNamed = [&](std::size_t bit, Vector power) HWY_ATTR {
        return hn::IfThenElse(hn::Eq(load(kBits[bit], lane), constant(1)), power, constant(1));
      };
      Vector power = hn::Mul(hn::Mul(first, ifNamed(0, first)),
                             hn::Mul(ifNamed(1, second), ifNamed(2, fourth)));
      for (std::size_t pass = 0; pass < passes; ++pass) {
        power = flushed(power);
        Lanes& sum = out[pass * count + i];
        store(hn::MulAdd(constant(weight), power, load(sum, lane)), sum, lane);
        power = hn::Mul(power, eighth);
      }
    }
  }
}

std::size_t rankHere(const Candidates& candidates, Point query, std::int64_t limit,
                     std::int64_t* scratch, std::int64_t* keys) {
  const hn::RebindToSigned<Tag> whole;
  std::size_t count = 0;
  for (std::size_t i = 0; i < candidates.x.size(); i += width()) {
    const Vector dx = hn::Sub(hn::LoadU(Tag(), &candidates.x[i]), constant(query.x));
    const Vector dy = hn::Sub(hn::LoadU(Tag(), &candidates.y[i]), constant(query.y));
    const auto bits = hn::BitCast(whole, hn::Add(hn::Mul(dx, dx), hn::Mul(dy, dy)));
    const auto rounded =
        hn::And(hn::Add(bits, hn::Set(whole, kHalfStep)), hn::Set(whole, ~kIndexMask));
    const auto key = hn::Or(rounded, hn::LoadU(whole, &candidates.index[i]));
    const auto wanted = hn::Lt(key, hn::Set(whole, limit + 1));
    storeKept(whole, key, wanted, scratch + count);
    count += hn::CountTrue(whole, wanted);
  }
  if (count > 16 * width()) {
    std::copy_n(scratch, count, keys);
    std::sort(keys, keys + count);
    return count;
  }
  // A key's place is the number of smaller ones: more comparisons than a sort, but no branches.
  const std::size_t stride = width();
  for (std::size_t first = 0; first < count; first += 4 * stride) {
    const auto own = [&](std::size_t part)
                         HWY_ATTR { return hn::LoadU(whole, scratch + first + part * stride); };
    const auto own0 = own(0);
    const auto own1 = own(1);
    const auto own2 = own(2);
    const auto own3 = own(3);
    auto place0 = hn::Zero(whole);
    auto place1 = place0;
    auto place2 = place0;
    auto place3 = place0;
    for (std::size_t j = 0; j < count; ++j) {
      const auto other = hn::Set(whole, scratch[j]);
      place0 = hn::Sub(place0, hn::VecFromMask(whole, hn::Lt(other, own0)));
      place1 = hn::Sub(place1, hn::VecFromMask(whole, hn::Lt(other, own1)));
      place2 = hn::Sub(place2, hn::VecFromMask(whole, hn::Lt(other, own2)));
      place3 = hn::Sub(place3, hn::VecFromMask(whole, hn::Lt(other, own3)));
    }
    std::int64_t* places = keys + count;  // its spare room
    hn::StoreU(place0, whole, places);
    hn::StoreU(place1, whole, places + stride);
    hn::StoreU(place2, whole, places + 2 * stride);
    hn::StoreU(place3, whole, places + 3 * stride);
    for (std::size_t j = first; j < std::min(first + 4 * stride, count); ++j)
      keys[places[j - first]] = scratch[j];
  }
  return count;
}

}  // namespace orestat::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orestat::simd {

HWY_EXPORT(addCovariancesHere);
HWY_EXPORT(factoriseHere);
HWY_EXPORT(forwardOwn);
HWY_EXPORT(backwardOwn);
HWY_EXPORT(dotHere);
HWY_EXPORT(tripleDotHere);
HWY_EXPORT(addPowersHere);
HWY_EXPORT(rankHere);

void addCovariances(const Kernel& kernel, double sill, const LanePoint* points, std::size_t count,
                    const LanePoint& from, Lanes* out) {
  HWY_DYNAMIC_DISPATCH(addCovariancesHere)(kernel, sill, points, count, from, out);
}

void factorise(Lanes* triangle, std::size_t size, Lanes* inverses, std::size_t pivots) {
  HWY_DYNAMIC_DISPATCH(factoriseHere)(triangle, size, inverses, pivots);
}

void substituteForward(const Lanes* factors, std::size_t size, Lanes* vector) {
  HWY_DYNAMIC_DISPATCH(forwardOwn)(factors, size, vector);
}

void solve(const Lanes* factors, std::size_t size, Lanes* vector) {
  substituteForward(factors, size, vector);
  HWY_DYNAMIC_DISPATCH(backwardOwn)(factors, size, vector);
}

Lanes dot(const Lanes* a, const Lanes* b, std::size_t count) {
  Lanes sum{};
  HWY_DYNAMIC_DISPATCH(dotHere)(a, b, count, &sum);
  return sum;
}

Lanes dot(const Lanes* a, const Lanes* b, const Lanes* c, std::size_t count) {
  Lanes sum{};
  HWY_DYNAMIC_DISPATCH(tripleDotHere)(a, b, c, count, &sum);
  return sum;
}

void addPowers(const double* values, std::size_t count, double weight, std::size_t passes,
               Lanes* out) {
  HWY_DYNAMIC_DISPATCH(addPowersHere)(values, count, weight, passes, out);
}

std::size_t rankCandidates(const Candidates& candidates, Point query, std::int64_t limit,
                           std::int64_t* scratch, std::int64_t* keys) {
  return HWY_DYNAMIC_DISPATCH(rankHere)(candidates, query, limit, scratch, keys);
}

std::vector<std::string> instructionSets() {
  std::vector<std::string> names;
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    names.emplace_back(hwy::TargetName(target));
  }
  return names;
}

void useInstructionSet(const std::string& name) {
  hwy::SetSupportedTargetsForTest(0);
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    if (name == hwy::TargetName(target)) hwy::SetSupportedTargetsForTest(target);
  }
}

}  // namespace orestat::simd
#endif
