#pragma once

#include "geostat/gaussian/normal_scores.h"
#include "geostat/kriging/linear_kriging.h"

namespace orestat {

/// The distribution that endless simulations would give a point: simple kriging of the scores,
/// taken back through their table. It is how a simulation is cross-validated.
class MultiGaussian : public KrigingEstimator<MultiGaussian> {
 public:
  MultiGaussian(KrigingSolver scores, std::shared_ptr<const ScoreTable> table);

  [[nodiscard]] std::vector<std::string> bands() const override;
  void estimate(const Batch& batch) override;

 private:
  KrigingSolver solver_;
  std::shared_ptr<const ScoreTable> table_;
  /// Equally likely standard normal values.
  std::vector<double> draws_;
};

}  // namespace orestat
