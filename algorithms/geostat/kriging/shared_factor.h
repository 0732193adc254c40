#pragma once

#include <functional>
#include <span>

#include "geostat/base/matrix.h"
#include "geostat/base/monitor.h"
#include "geostat/simd/shared_triangle.h"

namespace orestat {

/// Throws an Error beyond the most samples that one system may hold.
void requireSystemFits(std::size_t samples);

/// The L D L' factors of one large matrix that serves many targets. It grows a few rows at a
/// time through the SIMD kernels, so it can be cancelled, which a library call could not.
class SharedFactor {
 public:
  /// Writes a row up to its diagonal. Only the first lane is read.
  using RowSource = std::function<void(std::size_t row, Lanes* out)>;

  SharedFactor(std::size_t size, const RowSource& rows, Monitor& monitor);

  [[nodiscard]] std::size_t size() const { return size_; }
  /// L, or 1/D on the diagonal.
  [[nodiscard]] double at(std::size_t row, std::size_t column) const {
    return triangle_[rowStart(row) + column];
  }

  /// Solves in place one vector of size() rows, or several that follow each other.
  void solve(std::span<Lanes> vectors) const;
  /// Only the first step of that: vectors = inverse(L) * vectors.
  void substituteForward(std::span<Lanes> vectors) const;
  /// Turns each lane of a solution into that of the system without some rows, by a closed-form
  /// correction: cross-validation needs no new factorisation.
  void dropRows(std::span<const std::vector<std::size_t>> dropped, Lanes* vector) const;

 private:
  void appendRows(std::size_t first, std::size_t end, const RowSource& rows,
                  std::vector<Lanes>& scratch);

  std::size_t size_;
  std::vector<double> triangle_;
};

}  // namespace orestat
