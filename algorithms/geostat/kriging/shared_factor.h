#pragma once

#include <functional>
#include <span>

#include "geostat/base/matrix.h"
#include "geostat/base/monitor.h"
#include "geostat/simd/kernels.h"

namespace orestat {

/// Throws an Error beyond the most samples that one system may hold.
void requireSystemFits(std::size_t samples);

/// The L D L' factors of one large matrix that serves many targets. It grows eight rows at a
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

  /// Solves in place. Each lane gets the solution of the system without its `dropped` rows, by
  /// a closed-form correction: cross-validation needs no new factorisation.
  void solve(Lanes* vector, std::span<const std::vector<std::size_t>> dropped = {}) const;

 private:
  void appendRows(std::size_t first, const RowSource& rows, std::vector<Lanes>& scratch);

  std::size_t size_;
  std::vector<double> triangle_;
};

}  // namespace orestat
