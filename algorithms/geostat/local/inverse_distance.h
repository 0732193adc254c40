#pragma once

#include "geostat/estimate/local_distribution.h"
#include "geostat/estimate/weighted_grade.h"
#include "geostat/search/search_distance.h"

namespace orestat {

struct InverseDistanceOptions {
  double power = 2;
  /// Distances are measured in this ellipse.
  Anisotropy ellipse{};
  bool withThickness = false;
  LocalOptions local{};
  /// Independent draws from each target's distribution.
  std::size_t realisations = 0;
  std::uint64_t seed = 1;
};

/// Inverse distance weighting, times the samples' declustering weights, with the whole local
/// distribution.
class InverseDistance : public CopyableEstimator<InverseDistance> {
 public:
  InverseDistance(SharedSamples samples, InverseDistanceOptions options);

  [[nodiscard]] std::vector<std::string> bands() const override;
  void estimate(const Batch& batch) override;

 private:
  SharedSamples samples_;
  InverseDistanceOptions options_;
  SearchDistance distance_;
  WeightedGrade grade_;
  LocalDistribution local_;
  std::vector<double> weights_;
};

/// Turns squared distances into weights 1 / distance^power, relative to the nearest so that no
/// power overflows. A distance of 0 takes all the weight.
void toInversePowers(std::span<double> squaredDistances, double power);

/// Multiplies by the neighbours' declustering weights, and scales to a sum of one.
void declusterWeights(const Samples& samples, const Job& job, std::span<double> weights);

}  // namespace orestat
