#pragma once

#include "geostat/kriging/equations.h"

namespace orestat {

/// Judges, from their places alone, whether a target's neighbours can tell the drift at it.
/// Samples along one line tell next to nothing of the slope across it, yet the kriging equations
/// still solve, and carry the samples' noise out to the target many times over.
///
/// It holds scratch space, so use one copy for each thread.
class DriftSupport {
 public:
  explicit DriftSupport(std::shared_ptr<const KrigingSetup> setup);

  /// The variance of the least-squares drift at the target, as a multiple of a sample's own (its
  /// leverage). It is 0 wherever the neighbours are spread well enough to fix every term, however
  /// far the target lies from them, and infinite where some term is not fixed at all.
  double doubt(const Target& target, std::span<const std::uint32_t> neighbours);

 private:
  /// Sets `row_` to the polynomial terms' means over a block, and the external terms to 0.
  void fillTerms(Point place, const Support& block, double radius);
  /// Turns the sums of the terms' products into the Cholesky factor of their covariances. False if
  /// some term holds nothing that the earlier ones do not.
  bool factorise(double count);
  /// Solves the first terms of `row_` through the factor, and returns the sum of their squares.
  double solvedSquares(std::size_t terms);
  double inflation(std::size_t terms);
  double& at(std::size_t row, std::size_t column) { return factor_[row * terms_ + column]; }

  std::shared_ptr<const KrigingSetup> setup_;
  std::size_t polynomialTerms_;
  /// Without the constant.
  std::size_t terms_;
  /// For each external drift variable, its standard deviation over that of the samples' places.
  std::vector<double> usualSlopes_;

  std::vector<double> row_;
  std::vector<double> sums_;
  std::vector<double> factor_;
};

}  // namespace orestat
