#pragma once

#include <optional>

#include "geostat/estimate/local_distribution.h"
#include "geostat/kriging/weight_moments.h"
#include "geostat/search/search_distance.h"

namespace orestat {

enum class DistanceWeight { kRatio, kInverse, kInverseSquare, kExponential };

struct WeightedMedianOptions {
  DistanceWeight distanceWeight = DistanceWeight::kRatio;
  /// The ratio's power, or k in exp(-k * distance).
  double exponent = 2;
  Anisotropy ellipse{};
  LocalOptions local{};
  /// For the estimation variance, which stays empty without one.
  std::optional<VariogramModel> model{};
};

/// The median of the neighbours, each weighted by its distance and by its own cluster weight.
class WeightedMedian : public CopyableEstimator<WeightedMedian> {
 public:
  WeightedMedian(SharedSamples samples, WeightedMedianOptions options);

  [[nodiscard]] std::vector<std::string> bands() const override;
  void estimate(const Batch& batch) override;

 private:
  void weigh(const Job& job, std::vector<double>& weights);

  SharedSamples samples_;
  WeightedMedianOptions options_;
  SearchDistance distance_;
  LocalDistribution local_;
  std::optional<WeightMoments> moments_;
  std::array<KrigingSolution, kBatchSize> solutions_;
};

}  // namespace orestat
