#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geostat/base/floats.h"
#include "geostat/geometry/point.h"
#include "geostat/simd/kernels.h"

namespace orestat {

/// A place for each lane.
struct FloatPoints {
  Floats x;
  Floats y;
};

namespace simd {

/// One structure of eight variogram models that differ in all but its shape, which has a sill.
struct BatchStructure {
  Shape shape = Shape::kSpherical;
  Floats sill{};
  /// The rows of the matrix that turns a step into ranges along and across the major axis.
  Floats alongX{};
  Floats alongY{};
  Floats acrossX{};
  Floats acrossY{};
};

/// Simple kriging of one neighbourhood under eight models at once, in single precision, which is
/// ample for simulation. It holds scratch space, so each thread needs its own.
class BatchKriging {
 public:
  /// Every site carries independent noise of this variance, which must be above 0.
  BatchKriging(std::vector<BatchStructure> structures, const Floats& noise);

  /// Factorises the covariances of these sites. Steps are measured from any place near them.
  void factorise(std::span<const Point> steps);
  /// The same, where each lane has sites of its own.
  void factorise(std::span<const FloatPoints> steps);
  /// Writes the weights with which the other sites estimate the last, and returns the variance of
  /// that estimate's error.
  Floats weightsOfLast(Floats* weights) const;
  /// Multiplies one value for each site by the inverse of their covariance matrix.
  void solve(Floats* values) const;
  /// The covariance, without the noise, of each site with the place at this step.
  std::span<const Floats> covariancesWith(Point step);

 private:
  void resize(std::size_t sites);

  std::vector<BatchStructure> structures_;
  Floats noise_;
  std::size_t size_ = 0;
  /// For each structure in turn, each site's two coordinates in ranges.
  std::vector<Floats> places_;
  /// The Cholesky factor, row by row, with its diagonal inverted.
  std::vector<Floats> triangle_;
  std::vector<Floats> covariances_;
};

/// The sum of weights[i] * values[indices[i]].
Floats weightedSum(const Floats* weights, std::span<const std::uint32_t> indices,
                   const Floats* values);
/// The sum of a[i] * b[i].
Floats dot(const Floats* a, const Floats* b, std::size_t count);

}  // namespace simd

}  // namespace orestat
