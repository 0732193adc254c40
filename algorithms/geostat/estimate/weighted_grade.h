#pragma once

#include "geostat/estimate/estimator.h"

namespace orestat {

/// The grade that any linear weights give. With thickness, it is the weighted accumulation
/// over the weighted thickness, kept from 0 to the highest sample's grade.
class WeightedGrade {
 public:
  struct Result {
    double grade = 0;
    double thickness = 0;
    double accumulation = 0;
  };

  /// The samples' 1, thickness and accumulation, each weighted and added up.
  struct Sums {
    double weight = 0;
    double thickness = 0;
    double accumulation = 0;
  };

  /// The weight that the samples leave over goes to `mean`, as in simple kriging.
  WeightedGrade(SharedSamples samples, bool withThickness, std::optional<Sample> mean = {});

  [[nodiscard]] Result of(const Job& job, std::span<const double> weights, Tally& tally) const;
  [[nodiscard]] Result of(const Sums& sums, Tally& tally) const;
  /// The sums of one sample with a weight of 1.
  [[nodiscard]] Sums termsOf(std::uint32_t sample) const;

  /// None without thickness.
  [[nodiscard]] std::vector<std::string> thicknessBands() const;
  /// Returns the next band.
  double* writeThickness(const Result& result, double* out) const;

 private:
  SharedSamples samples_;
  bool withThickness_;
  std::optional<Sample> mean_;
  double lowest_ = kInfinity;
  double highest_ = -kInfinity;
};

/// Sets negative weights to 0, and rescales the rest to the same sum.
void resetNegativeWeights(std::span<double> weights);

}  // namespace orestat
