#include "geostat/simd/batch_kriging.h"

#include <algorithm>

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

/// exp(-3 x), to within 3e-7. Highway's Exp, which guards a far wider range, takes twice as long.
HWY_INLINE Vector decay(Vector x) {
  const hn::RebindToSigned<Tag> wholes;
  // The floor keeps later products clear of denormal numbers, which are very slow.
  const Vector power = hn::Max(hn::Mul(constant(-3 * 1.4426950408889634), x), constant(-30));
  const Vector whole = hn::Round(power);
  const Vector rest = hn::Sub(power, whole);
  Vector series = constant(1.3400431e-3);
  for (const double term : {9.6760367e-3, 5.5503272e-2, 0.24022107, 0.69314719, 1.0}) {
    series = hn::MulAdd(series, rest, constant(term));
  }
  const auto exponent =
      hn::ShiftLeft<23>(hn::Add(hn::ConvertTo(wholes, whole), hn::Set(wholes, 127)));
  return hn::Mul(series, hn::BitCast(Tag(), exponent));
}

/// From the squared distance in ranges.
template <Shape kShape>
HWY_INLINE Vector correlation(Vector squared) {
  if constexpr (kShape == Shape::kSpherical) {
    const Vector capped = hn::Min(squared, constant(1));
    return hn::MulAdd(hn::Sqrt(capped), hn::MulAdd(capped, constant(0.5), constant(-1.5)),
                      constant(1));
  } else if constexpr (kShape == Shape::kExponential) {
    return decay(hn::Sqrt(squared));
  } else if constexpr (kShape == Shape::kGaussian) {
    return decay(squared);
  } else {
    const Vector angle = hn::Mul(constant(kPi), hn::Sqrt(hn::Max(squared, constant(1e-12))));
    return hn::Div(hn::Sin(Tag(), hn::Min(angle, constant(3e4))), angle);
  }
}

template <Shape kShape>
HWY_INLINE void addRow(Vector sill, Vector u, Vector v, const Floats* places, std::size_t count,
                       Floats* out, std::size_t lane) {
  for (std::size_t i = 0; i < count; ++i) {
    const Vector du = hn::Sub(load(places[2 * i], lane), u);
    const Vector dv = hn::Sub(load(places[2 * i + 1], lane), v);
    const Vector value = correlation<kShape>(hn::MulAdd(du, du, hn::Mul(dv, dv)));
    store(hn::MulAdd(sill, value, load(out[i], lane)), out[i], lane);
  }
}

HWY_INLINE void addRow(Shape shape, Vector sill, Vector u, Vector v, const Floats* places,
                       std::size_t count, Floats* out, std::size_t lane) {
  switch (shape) {
    case Shape::kSpherical: return addRow<Shape::kSpherical>(sill, u, v, places, count, out, lane);
    case Shape::kExponential:
      return addRow<Shape::kExponential>(sill, u, v, places, count, out, lane);
    case Shape::kGaussian: return addRow<Shape::kGaussian>(sill, u, v, places, count, out, lane);
    default: return addRow<Shape::kHole>(sill, u, v, places, count, out, lane);
  }
}

HWY_INLINE Vector project(const Floats& x, const Floats& y, Point step, std::size_t lane) {
  return hn::MulAdd(load(x, lane), constant(step.x), hn::Mul(load(y, lane), constant(step.y)));
}

HWY_INLINE Vector project(const Floats& x, const Floats& y, const FloatPoints& step,
                          std::size_t lane) {
  return hn::MulAdd(load(x, lane), load(step.x, lane), hn::Mul(load(y, lane), load(step.y, lane)));
}

/// sum - a[0..count) . b[0..count)
HWY_INLINE Vector subtractProducts(Vector sum, const Floats* a, const Floats* b, std::size_t count,
                                   std::size_t lane) {
  for (std::size_t k = 0; k < count; ++k)
    sum = hn::NegMulAdd(load(a[k], lane), load(b[k], lane), sum);
  return sum;
}

/// Cholesky's method, column by column. No pivot can truly be below the noise.
HWY_INLINE void factoriseInPlace(Floats* triangle, std::size_t size, Vector noise,
                                 std::size_t lane) {
  for (std::size_t j = 0; j < size; ++j) {
    Floats* top = triangle + rowStart(j);
    const Vector pivot = hn::Max(subtractProducts(load(top[j], lane), top, top, j, lane), noise);
    const Vector inverse = hn::Div(constant(1), hn::Sqrt(pivot));
    store(inverse, top[j], lane);
    std::size_t i = j + 1;
    // Three independent sums keep the multipliers busy.
    for (; i + 3 <= size; i += 3) {
      Floats* row0 = triangle + rowStart(i);
      Floats* row1 = row0 + i + 1;
      Floats* row2 = row1 + i + 2;
      Vector sum0 = load(row0[j], lane);
      Vector sum1 = load(row1[j], lane);
      Vector sum2 = load(row2[j], lane);
      for (std::size_t k = 0; k < j; ++k) {
        const Vector factor = load(top[k], lane);
        sum0 = hn::NegMulAdd(load(row0[k], lane), factor, sum0);
        sum1 = hn::NegMulAdd(load(row1[k], lane), factor, sum1);
        sum2 = hn::NegMulAdd(load(row2[k], lane), factor, sum2);
      }
      store(hn::Mul(sum0, inverse), row0[j], lane);
      store(hn::Mul(sum1, inverse), row1[j], lane);
      store(hn::Mul(sum2, inverse), row2[j], lane);
    }
    for (; i < size; ++i) {
      Floats* row = triangle + rowStart(i);
      store(hn::Mul(subtractProducts(load(row[j], lane), row, top, j, lane), inverse), row[j],
            lane);
    }
  }
}

template <typename Step>
HWY_INLINE void fillAndFactorise(std::span<const BatchStructure> structures, const Floats& noise,
                                 std::span<const Step> steps, Floats* places, Floats* triangle) {
  const std::size_t size = steps.size();
  std::fill_n(triangle, rowStart(size), Floats{});
  for (std::size_t lane = 0; lane < kBatch; lane += width()) {
    Vector variance = load(noise, lane);
    Floats* own = places;
    for (const BatchStructure& part : structures) {
      const Vector sill = load(part.sill, lane);
      variance = hn::Add(variance, sill);
      for (std::size_t i = 0; i < size; ++i) {
        const Vector u = project(part.alongX, part.alongY, steps[i], lane);
        const Vector v = project(part.acrossX, part.acrossY, steps[i], lane);
        store(u, own[2 * i], lane);
        store(v, own[2 * i + 1], lane);
        addRow(part.shape, sill, u, v, own, i, triangle + rowStart(i), lane);
      }
      own += 2 * size;
    }
    for (std::size_t i = 0; i < size; ++i) store(variance, triangle[rowStart(i) + i], lane);
    factoriseInPlace(triangle, size, load(noise, lane), lane);
  }
}

void factoriseBatch(std::span<const BatchStructure> structures, const Floats& noise,
                    std::span<const Point> steps, Floats* places, Floats* triangle) {
  fillAndFactorise(structures, noise, steps, places, triangle);
}

void factoriseByLane(std::span<const BatchStructure> structures, const Floats& noise,
                     std::span<const FloatPoints> steps, Floats* places, Floats* triangle) {
  fillAndFactorise(structures, noise, steps, places, triangle);
}

void covariancesOfBatch(std::span<const BatchStructure> structures, const Floats* places,
                        std::size_t size, Point step, Floats* out) {
  std::fill_n(out, size, Floats{});
  for (const BatchStructure& part : structures) {
    for (std::size_t lane = 0; lane < kBatch; lane += width()) {
      addRow(part.shape, load(part.sill, lane), project(part.alongX, part.alongY, step, lane),
             project(part.acrossX, part.acrossY, step, lane), places, size, out, lane);
    }
    places += 2 * size;
  }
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

void backwardInBatch(const Floats* triangle, std::size_t size, Floats* values) {
  for (std::size_t lane = 0; lane < kBatch; lane += width()) {
    for (std::size_t i = size; i-- > 0;) {
      const Floats* row = triangle + rowStart(i);
      const Vector solved = hn::Mul(load(values[i], lane), load(row[i], lane));
      store(solved, values[i], lane);
      for (std::size_t k = 0; k < i; ++k) {
        store(hn::NegMulAdd(load(row[k], lane), solved, load(values[k], lane)), values[k], lane);
      }
    }
  }
}

void weightedSumOfBatch(const Floats* weights, std::span<const std::uint32_t> indices,
                        const Floats* values, Floats* out) {
  for (std::size_t lane = 0; lane < kBatch; lane += width()) {
    Vector sum = hn::Zero(Tag());
    for (std::size_t i = 0; i < indices.size(); ++i) {
      sum = hn::MulAdd(load(weights[i], lane), load(values[indices[i]], lane), sum);
    }
    store(sum, *out, lane);
  }
}

void dotOfBatch(const Floats* a, const Floats* b, std::size_t count, Floats* out) {
  for (std::size_t lane = 0; lane < kBatch; lane += width()) {
    store(hn::Neg(subtractProducts(hn::Zero(Tag()), a, b, count, lane)), *out, lane);
  }
}

}  // namespace
}  // namespace orestat::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orestat::simd {

HWY_EXPORT(factoriseBatch);
HWY_EXPORT(factoriseByLane);
HWY_EXPORT(covariancesOfBatch);
HWY_EXPORT(forwardInBatch);
HWY_EXPORT(backwardInBatch);
HWY_EXPORT(weightedSumOfBatch);
HWY_EXPORT(dotOfBatch);

BatchKriging::BatchKriging(std::vector<BatchStructure> structures, const Floats& noise)
    : structures_(std::move(structures)), noise_(noise) {}

void BatchKriging::resize(std::size_t sites) {
  size_ = sites;
  places_.resize(2 * size_ * structures_.size());
  triangle_.resize(rowStart(size_));
}

void BatchKriging::factorise(std::span<const Point> steps) {
  resize(steps.size());
  HWY_DYNAMIC_DISPATCH(factoriseBatch)
  (structures_, noise_, steps, places_.data(), triangle_.data());
}

void BatchKriging::factorise(std::span<const FloatPoints> steps) {
  resize(steps.size());
  HWY_DYNAMIC_DISPATCH(factoriseByLane)
  (structures_, noise_, steps, places_.data(), triangle_.data());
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

std::span<const Floats> BatchKriging::covariancesWith(Point step) {
  covariances_.resize(size_);
  HWY_DYNAMIC_DISPATCH(covariancesOfBatch)
  (structures_, places_.data(), size_, step, covariances_.data());
  return covariances_;
}

Floats weightedSum(const Floats* weights, std::span<const std::uint32_t> indices,
                   const Floats* values) {
  Floats sum{};
  HWY_DYNAMIC_DISPATCH(weightedSumOfBatch)(weights, indices, values, &sum);
  return sum;
}

Floats dot(const Floats* a, const Floats* b, std::size_t count) {
  Floats sum{};
  HWY_DYNAMIC_DISPATCH(dotOfBatch)(a, b, count, &sum);
  return sum;
}

}  // namespace orestat::simd
#endif
