#pragma once

#include "geostat/estimate/weighted_grade.h"
#include "geostat/kriging/shared_factor.h"
#include "geostat/kriging/solution.h"

namespace orestat {

/// Kriging with all the samples, where only the estimate and its variance are wanted.
///
/// With K = L D L', any product a' inverse(K) b is a dot product of inverse(L) a and inverse(L) b.
/// So the weights are never formed, which saves half of the work. Holds scratch space.
class GlobalKriging {
 public:
  struct Result {
    WeightedGrade::Sums sums;
    double variance = 0;
  };

  GlobalKriging(std::shared_ptr<const KrigingSetup> setup,
                std::shared_ptr<const SharedFactor> factor, const WeightedGrade& grade);

  /// One result for each job, valid until the next call. No job may leave a sample out.
  std::span<const Result> solve(const Batch& batch);

 private:
  void readResults(std::span<const Job> jobs, const Lanes* forward, Result* results);

  KrigingEquations equations_;
  std::shared_ptr<const SharedFactor> factor_;
  /// What each sample adds to the sums.
  std::shared_ptr<const std::vector<WeightedGrade::Sums>> terms_;
  /// For each row, 1/D in the first lane, and in the next three inverse(L D) times those terms.
  std::shared_ptr<const std::vector<Lanes>> data_;

  std::vector<Lanes> rightHandSide_;
  std::vector<Lanes> forward_;
  std::array<Result, kBatchSize> results_{};
};

}  // namespace orestat
