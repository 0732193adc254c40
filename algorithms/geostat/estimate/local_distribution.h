#pragma once

#include "geostat/estimate/estimator.h"
#include "geostat/samples/distribution.h"

namespace orestat {

/// Quantiles that cross-validation found to hold: the local median plus a multiple of the
/// local standard deviation, kept within the range of the samples.
class Calibration {
 public:
  /// `errors` holds (observed - median) / cond_sd of the left-out samples.
  Calibration(const Distribution& errors, double lowest, double highest);
  [[nodiscard]] double quantile(double p, double median, double deviation) const;

 private:
  std::vector<double> multiples_;
  double lowest_;
  double highest_;
};

struct LocalOptions {
  QuantileRule rule = QuantileRule::kInterpolated;
  std::shared_ptr<const Calibration> calibration{};
};

/// Reads any non-negative weights as the probabilities that the target has each neighbour's
/// grade. Holds scratch space.
class LocalDistribution {
 public:
  LocalDistribution(SharedSamples samples, bool withThickness, LocalOptions options);

  /// False when no neighbour has weight.
  bool assign(const Job& job, std::span<const double> weights);

  [[nodiscard]] static std::vector<std::string> summaryBands() {
    return {"median", "cond_sd", "quantile_sd"};
  }
  // The writers return the next band.
  double* writeSummary(double* out) const;
  double* writeRequest(const DistributionRequest& request, double* out) const;

  [[nodiscard]] double median() const { return median_; }
  /// The grade that a uniform random number picks.
  [[nodiscard]] double draw(double uniform) const;

 private:
  [[nodiscard]] double quantile(double p) const;

  SharedSamples samples_;
  bool withThickness_;
  LocalOptions options_;
  Distribution grades_;
  double median_ = 0;
  double deviation_ = 0;
};

}  // namespace orestat
