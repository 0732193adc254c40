#pragma once

#include "geostat/kriging/linear_kriging.h"

namespace orestat {

/// 1 where the grade is at most the threshold, else 0.
Samples indicatorsOf(const Samples& samples, double threshold);

/// Clips to [0, 1], and averages the upward and the downward pass that each make it rise.
void correctOrder(std::span<double> cumulative);

/// Ordinary kriging of the indicators of rising thresholds. Within each class, grades follow the
/// declustered samples. For a block, the distribution is that of the points inside it.
class IndicatorKriging : public KrigingEstimator<IndicatorKriging> {
 public:
  /// One solver for all thresholds, or one for each.
  IndicatorKriging(SharedSamples declustered, std::vector<double> thresholds,
                   std::vector<KrigingSolver> solvers);

  [[nodiscard]] std::vector<std::string> bands() const override;
  void estimate(const Batch& batch) override;

 private:
  /// The samples' own distribution, and its classes.
  struct Classes {
    std::vector<double> grades;
    std::vector<double> cumulative;
    /// At each class's upper end.
    std::vector<double> shares;
    std::vector<double> means;
    std::vector<double> variances;
  };

  void write(const std::vector<double>& cumulative, double* out) const;
  [[nodiscard]] double shareAtMost(double grade) const;

  SharedSamples samples_;
  std::vector<double> thresholds_;
  std::vector<KrigingSolver> solvers_;
  std::shared_ptr<const Classes> classes_;
  std::array<std::vector<double>, kBatchSize> cumulative_;
};

}  // namespace orestat
