#pragma once

#include <span>

#include "geostat/base/matrix.h"
#include "geostat/base/random_stream.h"
#include "geostat/inference/variogram_parameters.h"

namespace orestat {

/// Proposes variograms to the Metropolis-Hastings steps of a batch of chains. While they burn in,
/// it learns the shape of the posterior from where they have all been.
class VariogramProposal {
 public:
  struct Move {
    VariogramParameters to;
    /// The logarithm of the chance of proposing the way back over that of this move.
    double logBalance = 0;
  };

  VariogramProposal();

  /// A step of a random walk.
  [[nodiscard]] Move stepFrom(const VariogramParameters& from, RandomStream& random) const;
  /// An independent draw from a wide copy of the posterior, which crosses it in one move.
  [[nodiscard]] Move jumpFrom(const VariogramParameters& from, RandomStream& random) const;
  /// `accepted` is the share of the recent steps that were taken.
  void learn(std::span<const VariogramParameters> visited, double accepted);

 private:
  [[nodiscard]] VariogramParameters around(VariogramParameters centre, double scale,
                                           RandomStream& random) const;
  [[nodiscard]] double logJumpDensity(const VariogramParameters& at) const;

  VariogramParameters centre_;
  /// The lower Cholesky factor of the posterior's covariance.
  Matrix spread_;
  double stepLength_ = 0.3;
};

}  // namespace orestat
