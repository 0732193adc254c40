#include "geostat/simd/batch_kriging.h"

#include <algorithm>
#include <cmath>
#include <utility>

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geostat/simd/batch_kriging.cpp"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace orestat::simd::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, kBatch>;
using Vector = hn::Vec<Tag>;

// A register may be narrower than a batch; `lane` is where its slice starts.
HWY_INLINE std::size_t width() { return hn::Lanes(Tag()); }
HWY_INLINE Vector constant(double value) { return hn::Set(Tag(), static_cast<float>(value)); }
HWY_INLINE Vector load(const Floats& from, std::size_t lane) {
  return hn::Load(Tag(), from.values.data() + lane);
}
HWY_INLINE void store(Vector value, Floats& to, std::size_t lane) {
  hn::Store(value, Tag(), to.values.data() + lane);
}

/// 2 to this power, which is not above 0, to within 3e-7. Highway's Exp, which guards a far wider
/// range, takes twice as long.
HWY_INLINE Vector powerOfTwo(Vector unbounded) {
  const hn::RebindToSigned<Tag> wholes;
  // The floor keeps later products clear of denormal numbers, which are very slow.
  const Vector power = hn::Max(unbounded, constant(-30));
  // Adding this leaves the nearest whole number in the lowest bits.
  const Vector rounder = constant(0x1.8p23);
  const Vector shifted = hn::Add(power, rounder);
  const Vector rest = hn::Sub(power, hn::Sub(shifted, rounder));
  Vector series = constant(1.3400431e-3);
  for (const double term : {9.6760367e-3, 5.5503272e-2, 0.24022107, 0.69314719, 1.0}) {
    series = hn::MulAdd(series, rest, constant(term));
  }
  const auto exponent = hn::ShiftLeft<23>(hn::BitCast(wholes, shifted));
  return hn::BitCast(Tag(), hn::Add(hn::BitCast(wholes, series), exponent));
}

/// exp(-3 x) is 2 to the power of this times x.
constexpr double kDecay = -3 * 1.4426950408889634;

HWY_INLINE Vector spherical(Vector distance) {
  const Vector capped = hn::Min(distance, constant(1));
  return hn::MulAdd(capped, hn::MulAdd(hn::Mul(capped, capped), constant(0.5), constant(-1.5)),
                    constant(1));
}

/// From the squared distance in ranges.
template <Shape kShape>
HWY_INLINE Vector correlation(Vector squared) {
  if constexpr (kShape == Shape::kSpherical) {
    return spherical(hn::Sqrt(squared));
  } else if constexpr (kShape == Shape::kExponential) {
    return powerOfTwo(hn::Mul(constant(kDecay), hn::Sqrt(squared)));
  } else if constexpr (kShape == Shape::kGaussian) {
    return powerOfTwo(hn::Mul(constant(kDecay), squared));
  } else {
    const Vector angle = hn::Mul(constant(kPi), hn::Sqrt(hn::Max(squared, constant(1e-12))));
    return hn::Div(hn::Sin(Tag(), hn::Min(angle, constant(3e4))), angle);
  }
}

HWY_INLINE Vector load(float same, std::size_t /*lane*/) { return hn::Set(Tag(), same); }

/// Calls use(i, squared distance in the structure's ranges, factor) for each step.
template <typename Step, typename Use>
HWY_INLINE void forEachStep(const BatchStructure& part, std::span<const Step> steps,
                            std::size_t lane, Use use) {
  const Vector alongX = load(part.alongX, lane);
  const Vector alongY = load(part.alongY, lane);
  const Vector acrossX = load(part.acrossX, lane);
  const Vector acrossY = load(part.acrossY, lane);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const Vector x = load(steps[i].x, lane);
    const Vector y = load(steps[i].y, lane);
    const Vector u = hn::MulAdd(alongX, x, hn::Mul(alongY, y));
    const Vector v = hn::MulAdd(acrossX, x, hn::Mul(acrossY, y));
    use(i, hn::MulAdd(u, u, hn::Mul(v, v)), load(steps[i].factor, lane));
  }
}

template <Shape kShape, typename Step>
void addStructure(const BatchStructure& part, std::span<const Step> steps, Floats* out) {
  for (std::size_t lane = 0; lane < kBatch; lane += width()) {
    const Vector sill = load(part.sill, lane);
    forEachStep(part, steps, lane, [&](std::size_t i, Vector squared, Vector factor) HWY_ATTR {
      store(hn::MulAdd(hn::Mul(sill, factor), correlation<kShape>(squared), load(out[i], lane)),
            out[i], lane);
    });
  }
}

template <typename Step>
HWY_INLINE void sumStructures(std::span<const BatchStructure> structures,
                              std::span<const Step> steps, Floats* out) {
  std::fill_n(out, steps.size(), Floats{});
  for (const BatchStructure& part : structures) {
    switch (part.shape) {
      case Shape::kSpherical: addStructure<Shape::kSpherical>(part, steps, out); break;
      case Shape::kExponential: addStructure<Shape::kExponential>(part, steps, out); break;
      case Shape::kGaussian: addStructure<Shape::kGaussian>(part, steps, out); break;
      default: addStructure<Shape::kHole>(part, steps, out);
    }
  }
}

void covariancesOfPairs(std::span<const BatchStructure> structures, std::span<const PairStep> steps,
                        Floats* out) {
  sumStructures(structures, steps, out);
}

void covariancesByLane(std::span<const BatchStructure> structures, std::span<const LaneSteps> steps,
                       Floats* out) {
  sumStructures(structures, steps, out);
}

/// For a spherical and an exponential structure of one range, and a Gaussian one whose ranges are
/// in proportion. One pass finds the distances, so that the second's long chains can overlap.
void covariancesByOneDistance(std::span<const BatchStructure> structures,
                              std::span<const PairStep> steps, Floats* out) {
  for (std::size_t lane = 0; lane < kBatch; lane += width()) {
    const auto squaredScale = [&](const BatchStructure& part) HWY_ATTR {
      const Vector x = load(part.alongX, lane);
      const Vector y = load(part.alongY, lane);
      return hn::MulAdd(x, x, hn::Mul(y, y));
    };
    const Vector trendDecay = hn::Mul(
        constant(kDecay), hn::Div(squaredScale(structures[2]), squaredScale(structures[0])));
    forEachStep(structures[0], steps, lane, [&](std::size_t i, Vector squared, Vector) HWY_ATTR {
      store(hn::Sqrt(squared), out[i], lane);
    });
    const Vector sphericalSill = load(structures[0].sill, lane);
    const Vector exponentialSill = load(structures[1].sill, lane);
    const Vector trendSill = load(structures[2].sill, lane);
    for (std::size_t i = 0; i < steps.size(); ++i) {
      const Vector distance = load(out[i], lane);
      const Vector exponential = powerOfTwo(hn::Mul(constant(kDecay), distance));
      const Vector trend = powerOfTwo(hn::Mul(trendDecay, hn::Mul(distance, distance)));
      const Vector sum = hn::MulAdd(
          trendSill, trend,
          hn::MulAdd(exponentialSill, exponential, hn::Mul(sphericalSill, spherical(distance))));
      store(hn::Mul(sum, load(steps[i].factor, lane)), out[i], lane);
    }
  }
}

/// sum - a[0..count) . b[0..count)
HWY_INLINE Vector subtractProducts(Vector sum, const Floats* a, const Floats* b, std::size_t count,
                                   std::size_t lane) {
  for (std::size_t k = 0; k < count; ++k)
    sum = hn::NegMulAdd(load(a[k], lane), load(b[k], lane), sum);
  return sum;
}

/// Cholesky's method for the columns j and j + 1, whose eight sums over four rows keep the
/// multipliers busy. No pivot can truly be below the noise.
template <typename Entry>
HWY_INLINE void factoriseTwoColumns(Floats* triangle, std::size_t size, std::size_t j, Vector noise,
                                    std::size_t lane, Entry entry) {
  Floats* left = triangle + rowStart(j);
  Floats* right = left + j + 1;
  Vector leftPivot = hn::Add(entry(j, j), noise);
  Vector link = entry(j + 1, j);
  Vector rightPivot = hn::Add(entry(j + 1, j + 1), noise);
  for (std::size_t k = 0; k < j; ++k) {
    const Vector a = load(left[k], lane);
    const Vector b = load(right[k], lane);
    leftPivot = hn::NegMulAdd(a, a, leftPivot);
    link = hn::NegMulAdd(a, b, link);
    rightPivot = hn::NegMulAdd(b, b, rightPivot);
  }
  const Vector leftInverse = hn::Div(constant(1), hn::Sqrt(hn::Max(leftPivot, noise)));
  link = hn::Mul(link, leftInverse);
  const Vector rightInverse =
      hn::Div(constant(1), hn::Sqrt(hn::Max(hn::NegMulAdd(link, link, rightPivot), noise)));
  store(leftInverse, left[j], lane);
  store(link, right[j], lane);
  store(rightInverse, right[j + 1], lane);

  const auto finish = [&](Floats* row, Vector leftSum, Vector rightSum) HWY_ATTR {
    const Vector own = hn::Mul(leftSum, leftInverse);
    store(own, row[j], lane);
    store(hn::Mul(hn::NegMulAdd(own, link, rightSum), rightInverse), row[j + 1], lane);
  };
  // The rows that are left come in pairs. A last pair is worked on twice over.
  for (std::size_t i = j + 2; i < size; i += 4) {
    const std::size_t later = i + 2 < size ? i + 2 : i;
    Floats* row0 = triangle + rowStart(i);
    Floats* row1 = row0 + i + 1;
    Floats* row2 = triangle + rowStart(later);
    Floats* row3 = row2 + later + 1;
    Vector a0 = entry(i, j), b0 = entry(i, j + 1);
    Vector a1 = entry(i + 1, j), b1 = entry(i + 1, j + 1);
    Vector a2 = entry(later, j), b2 = entry(later, j + 1);
    Vector a3 = entry(later + 1, j), b3 = entry(later + 1, j + 1);
    for (std::size_t k = 0; k < j; ++k) {
      const Vector a = load(left[k], lane);
      const Vector b = load(right[k], lane);
      const auto subtract = [&](const Floats* row, Vector& aSum, Vector& bSum) HWY_ATTR {
        const Vector own = load(row[k], lane);
        aSum = hn::NegMulAdd(own, a, aSum);
        bSum = hn::NegMulAdd(own, b, bSum);
      };
      subtract(row0, a0, b0);
      subtract(row1, a1, b1);
      subtract(row2, a2, b2);
      subtract(row3, a3, b3);
    }
    finish(row0, a0, b0);
    finish(row1, a1, b1);
    finish(row2, a2, b2);
    finish(row3, a3, b3);
  }
}

/// `covariance` gives each item of the triangle. An odd first column is taken by itself.
template <typename Covariance>
HWY_INLINE void factoriseFrom(Covariance covariance, const Floats& noises, std::size_t size,
                              Floats* triangle) {
  for (std::size_t lane = 0; lane < kBatch; lane += width()) {
    const Vector noise = load(noises, lane);
    const auto entry = [&](std::size_t row, std::size_t column)
                           HWY_ATTR { return load(covariance(rowStart(row) + column), lane); };
    if (size % 2 == 1) {
      const Vector inverse = hn::Div(constant(1), hn::Sqrt(hn::Add(entry(0, 0), noise)));
      store(inverse, triangle[0], lane);
      for (std::size_t i = 1; i < size; ++i)
        store(hn::Mul(entry(i, 0), inverse), triangle[rowStart(i)], lane);
    }
    for (std::size_t j = size % 2; j < size; j += 2)
      factoriseTwoColumns(triangle, size, j, noise, lane, entry);
  }
}

HWY_FLATTEN void factoriseInPlace(const Floats& noise, std::size_t size, Floats* triangle) {
  factoriseFrom([&](std::size_t i) -> const Floats& { return triangle[i]; }, noise, size, triangle);
}

HWY_FLATTEN void factoriseKnown(const std::uint32_t* pairs, const Floats* covariances,
                                const Floats& noise, std::size_t size, Floats* triangle) {
  factoriseFrom([&](std::size_t i) -> const Floats& { return covariances[pairs[i]]; }, noise, size,
                triangle);
}

void forwardInBatch(const Floats* triangle, std::size_t size, Floats* values) {
  for (std::size_t lane = 0; lane < kBatch; lane += width()) {
    for (std::size_t i = 0; i < size; ++i) {
      const Floats* row = triangle + rowStart(i);
      store(hn::Mul(subtractProducts(load(values[i], lane), row, values, i, lane),
                    load(row[i], lane)),
            values[i], lane);
    }
  }
}

/// Two rows at a time, to halve the stores.
void backwardInBatch(const Floats* triangle, std::size_t size, Floats* values) {
  for (std::size_t lane = 0; lane < kBatch; lane += width()) {
    for (std::size_t end = size; end >= 2; end -= 2) {
      const Floats* lastRow = triangle + rowStart(end - 1);
      const Floats* rowBefore = triangle + rowStart(end - 2);
      const Vector last = hn::Mul(load(values[end - 1], lane), load(lastRow[end - 1], lane));
      const Vector before =
          hn::Mul(hn::NegMulAdd(load(lastRow[end - 2], lane), last, load(values[end - 2], lane)),
                  load(rowBefore[end - 2], lane));
      store(last, values[end - 1], lane);
      store(before, values[end - 2], lane);
      for (std::size_t k = end - 2; k-- > 0;) {
        const Vector rest = hn::NegMulAdd(load(lastRow[k], lane), last, load(values[k], lane));
        store(hn::NegMulAdd(load(rowBefore[k], lane), before, rest), values[k], lane);
      }
    }
    if (size % 2 == 1)
      store(hn::Mul(load(values[0], lane), load(triangle[0], lane)), values[0], lane);
  }
}

/// Two sums halve the wait for each addition.
template <typename Second>
HWY_INLINE void sumProducts(const Floats* first, Second second, std::size_t count, Floats* out) {
  for (std::size_t lane = 0; lane < kBatch; lane += width()) {
    Vector even = hn::Zero(Tag());
    Vector odd = even;
    std::size_t i = 0;
    for (; i + 2 <= count; i += 2) {
      even = hn::MulAdd(load(first[i], lane), load(second(i), lane), even);
      odd = hn::MulAdd(load(first[i + 1], lane), load(second(i + 1), lane), odd);
    }
    if (i < count) even = hn::MulAdd(load(first[i], lane), load(second(i), lane), even);
    store(hn::Add(even, odd), *out, lane);
  }
}

void weightedSumsOfBatch(const Floats* weights, const std::uint32_t* indices, std::size_t count,
                         const Floats* values, std::span<Floats> sums) {
  for (Floats& sum : sums) {
    sumProducts(
        weights, [&](std::size_t i) -> const Floats& { return values[indices[i]]; }, count, &sum);
    weights += count;
    indices += count;
  }
}

void dotOfBatch(const Floats* a, const Floats* b, std::size_t count, Floats* out) {
  sumProducts(
      a, [&](std::size_t i) -> const Floats& { return b[i]; }, count, out);
}

}  // namespace
}  // namespace orestat::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orestat {

void listPairSteps(std::span<const Point> sites, std::vector<PairStep>& steps) {
  steps.resize(rowStart(sites.size()));
  PairStep* step = steps.data();
  for (std::size_t i = 0; i < sites.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) *step++ = PairStep(sites[i] - sites[j]);
  }
}

}  // namespace orestat

namespace orestat::simd {
namespace {

/// Whether, in every lane, one structure's ranges are the other's times one number.
bool areInProportion(const BatchStructure& a, const BatchStructure& b, bool mustBeEqual) {
  for (std::size_t lane = 0; lane < kBatch; ++lane) {
    const float scale = std::hypot(a.alongX[lane], a.alongY[lane]);
    const float ratio = mustBeEqual ? 1 : scale / std::hypot(b.alongX[lane], b.alongY[lane]);
    const float tolerance = 1e-6F * std::hypot(a.acrossX[lane], a.acrossY[lane]);
    for (const auto row : {&BatchStructure::alongX, &BatchStructure::alongY,
                           &BatchStructure::acrossX, &BatchStructure::acrossY}) {
      if (!(std::abs((a.*row)[lane] - ratio * (b.*row)[lane]) <= tolerance)) return false;
    }
  }
  return true;
}

bool needOneDistance(const std::vector<BatchStructure>& parts) {
  return parts.size() == 3 && parts[0].shape == Shape::kSpherical &&
         parts[1].shape == Shape::kExponential && parts[2].shape == Shape::kGaussian &&
         areInProportion(parts[0], parts[1], true) && areInProportion(parts[0], parts[2], false);
}

}  // namespace

HWY_EXPORT(covariancesOfPairs);
HWY_EXPORT(covariancesByLane);
HWY_EXPORT(covariancesByOneDistance);
HWY_EXPORT(factoriseInPlace);
HWY_EXPORT(factoriseKnown);
HWY_EXPORT(forwardInBatch);
HWY_EXPORT(backwardInBatch);
HWY_EXPORT(weightedSumsOfBatch);
HWY_EXPORT(dotOfBatch);

BatchKriging::BatchKriging(std::vector<BatchStructure> structures, const Floats& noise)
    : structures_(std::move(structures)),
      noise_(noise),
      sharesDistance_(needOneDistance(structures_)) {}

void BatchKriging::covariances(std::span<const PairStep> steps, Floats* out) const {
  if (sharesDistance_)
    return HWY_DYNAMIC_DISPATCH(covariancesByOneDistance)(structures_, steps, out);
  HWY_DYNAMIC_DISPATCH(covariancesOfPairs)(structures_, steps, out);
}

void BatchKriging::resize(std::size_t pairs) {
  if (pairs == triangle_.size()) return;
  triangle_.resize(pairs);
  size_ = static_cast<std::size_t>(std::sqrt(2 * real(pairs)));
}

void BatchKriging::factorise(std::span<const PairStep> steps) {
  resize(steps.size());
  covariances(steps, triangle_.data());
  HWY_DYNAMIC_DISPATCH(factoriseInPlace)(noise_, size_, triangle_.data());
}

void BatchKriging::factorise(std::span<const LaneSteps> steps) {
  resize(steps.size());
  HWY_DYNAMIC_DISPATCH(covariancesByLane)(structures_, steps, triangle_.data());
  HWY_DYNAMIC_DISPATCH(factoriseInPlace)(noise_, size_, triangle_.data());
}

void BatchKriging::factorise(std::span<const std::uint32_t> pairs, const Floats* covariances) {
  resize(pairs.size());
  HWY_DYNAMIC_DISPATCH(factoriseKnown)(pairs.data(), covariances, noise_, size_, triangle_.data());
}

// The last row of the factor is the last site's covariances after the forward substitution.
Floats BatchKriging::weightsOfLast(Floats* weights) const {
  const std::size_t others = size_ - 1;
  std::copy_n(&triangle_[rowStart(others)], others, weights);
  HWY_DYNAMIC_DISPATCH(backwardInBatch)(triangle_.data(), others, weights);
  Floats variance = triangle_.back() * triangle_.back();
  for (float& value : variance.values) value = 1 / value;
  return variance;
}

void BatchKriging::solve(Floats* values) const {
  HWY_DYNAMIC_DISPATCH(forwardInBatch)(triangle_.data(), size_, values);
  HWY_DYNAMIC_DISPATCH(backwardInBatch)(triangle_.data(), size_, values);
}

Floats weightedSum(const Floats* weights, std::span<const std::uint32_t> indices,
                   const Floats* values) {
  Floats sum{};
  weightedSums(weights, indices, values, {&sum, 1});
  return sum;
}

void weightedSums(const Floats* weights, std::span<const std::uint32_t> indices,
                  const Floats* values, std::span<Floats> sums) {
  HWY_DYNAMIC_DISPATCH(weightedSumsOfBatch)(weights, indices.data(), indices.size(), values, sums);
}

Floats dot(const Floats* a, const Floats* b, std::size_t count) {
  Floats sum{};
  HWY_DYNAMIC_DISPATCH(dotOfBatch)(a, b, count, &sum);
  return sum;
}

}  // namespace orestat::simd
#endif
