#pragma once

#include "geostat/kriging/solver.h"

namespace orestat {

/// Simple kriging of each Hermite polynomial of the scores; that of order k has the k-th power
/// of their correlogram for its covariance. Holds scratch space.
class FactorKriging {
 public:
  /// The model has a sill of 1.
  FactorKriging(const SharedSamples& scores, const VariogramModel& model, std::size_t order,
                const SearchOptions& search, Monitor& monitor);

  /// The polynomials' mean over each target: estimates, and the variance that these explain.
  /// Entry k is for order k, and each job has a lane.
  std::vector<Lanes> estimates;
  std::vector<Lanes> explained;
  /// The polynomials of each block's own score in the discrete Gaussian model.
  std::vector<Lanes> blockEstimates;

  /// `supports` holds each job's support coefficient r, or is null to skip `blockEstimates`.
  void solve(const Batch& batch, const Lanes* supports);

  [[nodiscard]] KrigingEquations& equations() { return equations_; }

 private:
  void loadTargets(std::span<const Job> jobs, const Lanes* supports);
  /// Moves the right-hand sides on to the next order; false once they are too small to matter.
  bool nextRightHandSide(bool first);
  void loadPolynomials(std::span<const Job> jobs);
  void solveSideBySide(std::size_t order);
  void solveShared(std::span<const Job> jobs, std::size_t order);

  std::size_t order_;
  KrigingEquations equations_;
  /// Sample by sample, orders 1 and up.
  std::shared_ptr<const std::vector<double>> polynomials_;
  /// One for each order, if the search takes all samples.
  std::shared_ptr<const std::vector<SharedFactor>> factors_;

  /// The correlations with each discretisation point, and their current powers.
  std::vector<Lanes> correlations_;
  std::vector<Lanes> powers_;
  Lanes pointShare_{};
  std::vector<Lanes> blockCorrelations_;
  std::vector<Lanes> blockPowers_;
  std::vector<Lanes> rightHandSide_;
  std::vector<Lanes> data_;
  std::vector<Lanes> matrix_;
  std::vector<Lanes> matrixPower_;
  std::vector<Lanes> factorised_;
  std::vector<Lanes> inversePivots_;
  std::vector<Lanes> work_;
};

}  // namespace orestat
