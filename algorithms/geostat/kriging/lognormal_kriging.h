#pragma once

#include "geostat/kriging/linear_kriging.h"

namespace orestat {

/// ln(grade + shift). Throws an Error, with a shift that would work, if any is not positive.
Samples logarithmsOf(const Samples& samples, double shift);

/// Kriges logarithms and takes them back without bias, for points and blocks.
class LognormalKriging : public KrigingEstimator<LognormalKriging> {
 public:
  /// The solver holds the logarithms; `logMean` goes with Trend::kKnownMean.
  LognormalKriging(KrigingSolver solver, double shift, double logMean);

  [[nodiscard]] std::vector<std::string> bands() const override;
  void estimate(const Batch& batch) override;

 private:
  KrigingSolver solver_;
  double shift_;
  double logMean_;
  double pointVariance_;
};

}  // namespace orestat
