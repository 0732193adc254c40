#pragma once

#include "geostat/kriging/equations.h"

namespace orestat {

/// The second moments of a target Z and of its estimate Z*.
struct Moments {
  double target = 0;
  double covariance = 0;
  double estimate = 0;

  /// Var(Z* - Z). Round-off never makes it negative.
  [[nodiscard]] double errorVariance() const {
    return std::max(0.0, target - 2 * covariance + estimate);
  }
};

struct KrigingSolution {
  /// One for each neighbour; empty when they cannot support the drift.
  std::vector<double> weights;
  Moments moments;

  /// `mean` takes whatever weight the samples leave over.
  [[nodiscard]] double estimate(const Samples& samples, const Job& job, double mean) const;
};

/// With the weights w, the multipliers m and the right-hand sides c and f: w'c and m'f.
struct SolutionProducts {
  Lanes covariances;
  Lanes constraints;

  /// Of vectors that hold the samples' rows and then the constraints'.
  static SolutionProducts of(const KrigingEquations& equations, const Lanes* solution,
                             const Lanes* rightHandSide);
  /// Sets the moments of up to kLanes jobs.
  void writeMoments(KrigingEquations& equations, std::span<const Job> jobs,
                    std::span<KrigingSolution> solutions) const;
};

}  // namespace orestat
