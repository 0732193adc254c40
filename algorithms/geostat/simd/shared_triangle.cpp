#include "geostat/simd/shared_triangle.h"

#include <algorithm>

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geostat/simd/shared_triangle.cpp"
#include <hwy/foreach_target.h>
// This must follow foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace orestat::simd::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
/// Two registers are worked on side by side, so that each entry of L is loaded once for both.
using Tag = hn::CappedTag<double, kLanes / 2>;
using Vector = hn::Vec<Tag>;

HWY_INLINE std::size_t width() { return hn::Lanes(Tag()); }

/// A block of L this large stays in the second cache, and its part of a vector in the first.
constexpr std::size_t kBlockRows = 16 * kStripRows;
constexpr std::size_t kBlockColumns = 192;

struct Downwards {
  const double* values;

  [[nodiscard]] HWY_INLINE double at(std::size_t row, std::size_t column) const {
    return values[rowStart(row) + column];
  }
  [[nodiscard]] static HWY_INLINE std::size_t place(std::size_t row) { return row; }
};

/// L' with its rows and columns counted from the end, which is a lower triangle again.
struct Upwards {
  const double* values;
  std::size_t last;

  [[nodiscard]] HWY_INLINE double at(std::size_t row, std::size_t column) const {
    return (values + rowStart(last - column))[last - row];
  }
  [[nodiscard]] HWY_INLINE std::size_t place(std::size_t row) const { return last - row; }
};

HWY_INLINE void load(const Lanes& from, std::size_t lane, Vector& left, Vector& right) {
  left = hn::Load(Tag(), from.values.data() + lane);
  right = hn::Load(Tag(), from.values.data() + lane + width());
}

HWY_INLINE void store(Vector left, Vector right, Lanes& to, std::size_t lane) {
  hn::Store(left, Tag(), to.values.data() + lane);
  hn::Store(right, Tag(), to.values.data() + lane + width());
}

HWY_INLINE void subtract(double factor, Vector left, Vector right, Vector& leftSum,
                         Vector& rightSum) {
  const Vector spread = hn::Set(Tag(), factor);
  leftSum = hn::NegMulAdd(spread, left, leftSum);
  rightSum = hn::NegMulAdd(spread, right, rightSum);
}

/// Subtracts the columns from `begin` to `end` from six rows, and then solves them among themselves
/// if `finish` is set. The sums have names because Highway's vectors cannot be kept in arrays.
template <typename View>
HWY_INLINE void updateStrip(View view, std::size_t row, std::size_t begin, std::size_t end,
                            bool finish, Lanes* vector) {
  for (std::size_t lane = 0; lane < kLanes; lane += 2 * width()) {
    Vector a0, b0, a1, b1, a2, b2, a3, b3, a4, b4, a5, b5;
    load(vector[view.place(row)], lane, a0, b0);
    load(vector[view.place(row + 1)], lane, a1, b1);
    load(vector[view.place(row + 2)], lane, a2, b2);
    load(vector[view.place(row + 3)], lane, a3, b3);
    load(vector[view.place(row + 4)], lane, a4, b4);
    load(vector[view.place(row + 5)], lane, a5, b5);
    // Subtracts a solved row's column from the strip's rows from `first` on.
    const auto subtractColumn = [&](std::size_t column, Vector a, Vector b, int first) HWY_ATTR {
      if (first <= 0) subtract(view.at(row, column), a, b, a0, b0);
      if (first <= 1) subtract(view.at(row + 1, column), a, b, a1, b1);
      if (first <= 2) subtract(view.at(row + 2, column), a, b, a2, b2);
      if (first <= 3) subtract(view.at(row + 3, column), a, b, a3, b3);
      if (first <= 4) subtract(view.at(row + 4, column), a, b, a4, b4);
      subtract(view.at(row + 5, column), a, b, a5, b5);
    };
    for (std::size_t column = begin; column < end; ++column) {
      Vector a, b;
      load(vector[view.place(column)], lane, a, b);
      subtractColumn(column, a, b, 0);
    }
    if (finish) {
      subtractColumn(row, a0, b0, 1);
      subtractColumn(row + 1, a1, b1, 2);
      subtractColumn(row + 2, a2, b2, 3);
      subtractColumn(row + 3, a3, b3, 4);
      subtractColumn(row + 4, a4, b4, 5);
    }
    store(a0, b0, vector[view.place(row)], lane);
    store(a1, b1, vector[view.place(row + 1)], lane);
    store(a2, b2, vector[view.place(row + 2)], lane);
    store(a3, b3, vector[view.place(row + 3)], lane);
    store(a4, b4, vector[view.place(row + 4)], lane);
    store(a5, b5, vector[view.place(row + 5)], lane);
  }
}

template <typename View>
HWY_INLINE void solveRow(View view, std::size_t row, std::size_t columns, Lanes* vector) {
  for (std::size_t lane = 0; lane < kLanes; lane += 2 * width()) {
    Vector a, b, aSum, bSum;
    load(vector[view.place(row)], lane, aSum, bSum);
    for (std::size_t column = 0; column < columns; ++column) {
      load(vector[view.place(column)], lane, a, b);
      subtract(view.at(row, column), a, b, aSum, bSum);
    }
    store(aSum, bSum, vector[view.place(row)], lane);
  }
}

/// Solves the rows from `firstRow` to `size` of a triangle that is zero from the column `columns`.
template <typename View>
HWY_FLATTEN void substitute(View view, std::size_t firstRow, std::size_t size, std::size_t columns,
                            const Vectors& vectors) {
  const std::size_t stripsEnd = size - (size - firstRow) % kStripRows;
  for (std::size_t top = firstRow; top < stripsEnd; top += kBlockRows) {
    const std::size_t bottom = std::min(top + kBlockRows, stripsEnd);
    bool onDiagonal = false;
    for (std::size_t left = 0; !onDiagonal; left += kBlockColumns) {
      onDiagonal = left + kBlockColumns > top;
      for (std::size_t v = 0; v < vectors.count; ++v) {
        for (std::size_t row = top; row < bottom; row += kStripRows) {
          updateStrip(view, row, left, std::min(onDiagonal ? row : left + kBlockColumns, columns),
                      onDiagonal && row < columns, vectors.first + v * vectors.stride);
        }
      }
    }
  }
  for (std::size_t v = 0; v < vectors.count; ++v) {
    for (std::size_t row = stripsEnd; row < size; ++row)
      solveRow(view, row, std::min(row, columns), vectors.first + v * vectors.stride);
  }
}

void forwardShared(const SharedTriangle& factors, const Vectors& vectors, std::size_t firstRow) {
  substitute(Downwards{factors.values}, firstRow, factors.size, factors.pivots, vectors);
}

void backwardShared(const SharedTriangle& factors, const Vectors& vectors) {
  for (std::size_t v = 0; v < vectors.count; ++v) {
    Lanes* vector = vectors.first + v * vectors.stride;
    for (std::size_t row = 0; row < factors.pivots; ++row) {
      const Vector inverse = hn::Set(Tag(), factors.values[rowStart(row) + row]);
      for (std::size_t lane = 0; lane < kLanes; lane += 2 * width()) {
        Vector a, b;
        load(vector[row], lane, a, b);
        store(hn::Mul(a, inverse), hn::Mul(b, inverse), vector[row], lane);
      }
    }
  }
  const std::size_t solved = (factors.size - factors.pivots) / kStripRows * kStripRows;
  substitute(Upwards{factors.values, factors.size - 1}, solved, factors.size, factors.size,
             vectors);
}

// Each row is updated from a whole Lanes before its diagonal; what lies there is never read.
void eliminateShared(const UpperTriangle& matrix, std::size_t pivots, double* factors) {
  const std::size_t size = matrix.size;
  const std::size_t stride = matrix.stride;
  for (std::size_t j = 0; j < pivots; ++j) {
    const double* pivotRow = matrix.values + j * stride;
    const double inverse = factors[rowStart(j) + j] = 1 / pivotRow[j];
    for (std::size_t i = j + 1; i < size; ++i) factors[rowStart(i) + j] = pivotRow[i] * inverse;
    for (std::size_t k = (j + 1) / kLanes * kLanes; k < size; k += 2 * width()) {
      const Vector a = hn::LoadU(Tag(), pivotRow + k);
      const Vector b = hn::LoadU(Tag(), pivotRow + k + width());
      const std::size_t end = std::min(size, k + 2 * width());
      for (std::size_t i = j + 1; i < end; ++i) {
        double* entries = matrix.values + i * stride + k;
        Vector aSum = hn::LoadU(Tag(), entries);
        Vector bSum = hn::LoadU(Tag(), entries + width());
        subtract(pivotRow[i] * inverse, a, b, aSum, bSum);
        hn::StoreU(aSum, Tag(), entries);
        hn::StoreU(bSum, Tag(), entries + width());
      }
    }
  }
}

}  // namespace
}  // namespace orestat::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orestat::simd {

HWY_EXPORT(forwardShared);
HWY_EXPORT(backwardShared);
HWY_EXPORT(eliminateShared);

void substituteForward(const SharedTriangle& factors, const Vectors& vectors,
                       std::size_t firstRow) {
  HWY_DYNAMIC_DISPATCH(forwardShared)(factors, vectors, firstRow);
}

void substituteBackward(const SharedTriangle& factors, const Vectors& vectors) {
  HWY_DYNAMIC_DISPATCH(backwardShared)(factors, vectors);
}

void eliminate(const UpperTriangle& matrix, std::size_t pivots, double* factors) {
  HWY_DYNAMIC_DISPATCH(eliminateShared)(matrix, pivots, factors);
}

}  // namespace orestat::simd
#endif
