#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geostat/base/floats.h"
#include "geostat/geometry/point.h"
#include "geostat/simd/kernels.h"

namespace orestat {

/// From one site to another.
struct PairStep {
  PairStep() = default;
  explicit PairStep(Point step) : x(static_cast<float>(step.x)), y(static_cast<float>(step.y)) {}

  float x = 0;
  float y = 0;
  /// The pair's covariance is multiplied by it.
  float factor = 1;
};

/// A step for each lane.
struct LaneSteps {
  Floats x;
  Floats y;
  Floats factor;

  void set(std::size_t lane, PairStep step) {
    x[lane] = step.x;
    y[lane] = step.y;
    factor[lane] = step.factor;
  }
};

/// The steps between these sites as a triangle, row by row, with its diagonal.
void listPairSteps(std::span<const Point> sites, std::vector<PairStep>& steps);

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

  /// Writes the covariance of each pair, without the noise.
  void covariances(std::span<const PairStep> steps, Floats* out) const;

  /// Factorises the covariances of some sites, given a triangle of the steps between them.
  void factorise(std::span<const PairStep> steps);
  /// The same, where each lane has sites of its own.
  void factorise(std::span<const LaneSteps> steps);
  /// The same, given a triangle of indices into covariances that are known already.
  void factorise(std::span<const std::uint32_t> pairs, const Floats* covariances);
  /// Writes the weights with which the other sites estimate the last, and returns the variance of
  /// that estimate's error.
  Floats weightsOfLast(Floats* weights) const;
  /// Multiplies one value for each site by the inverse of their covariance matrix.
  void solve(Floats* values) const;

 private:
  void resize(std::size_t pairs);

  std::vector<BatchStructure> structures_;
  Floats noise_;
  /// The structures are those of a drawn variogram, which need one distance between them.
  bool sharesDistance_;
  std::size_t size_ = 0;
  /// The Cholesky factor, row by row, with its diagonal inverted.
  std::vector<Floats> triangle_;
};

/// The sum of weights[i] * values[indices[i]].
Floats weightedSum(const Floats* weights, std::span<const std::uint32_t> indices,
                   const Floats* values);
/// The same for each of `sums` in turn, whose weights and indices follow those of the first.
void weightedSums(const Floats* weights, std::span<const std::uint32_t> indices,
                  const Floats* values, std::span<Floats> sums);
/// The sum of a[i] * b[i].
Floats dot(const Floats* a, const Floats* b, std::size_t count);

}  // namespace simd

}  // namespace orestat
