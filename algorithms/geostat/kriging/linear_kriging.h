#pragma once

#include <optional>

#include "geostat/estimate/local_distribution.h"
#include "geostat/estimate/weighted_grade.h"
#include "geostat/kriging/global_kriging.h"
#include "geostat/kriging/weight_moments.h"

namespace orestat {

/// The base of estimators that have kriging's diagnostics.
template <typename Derived>
class KrigingEstimator : public CopyableEstimator<Derived> {
 public:
  [[nodiscard]] std::vector<std::string> diagnosticBands() const override {
    return {"slope", "efficiency", "negative_weights"};
  }
};

/// Slope and efficiency need a variance, so a model without a sill leaves them empty.
void writeKrigingDiagnostics(const Job& job, const KrigingSolution& solution,
                             const KrigingSetup& setup);

struct LinearKrigingOptions {
  bool withThickness = false;
  /// The grade and thickness that simple kriging takes as known.
  std::optional<Sample> mean{};
  bool resetNegativeWeights = false;
  /// Adds the local distribution of the weights, with negative ones reset.
  std::optional<LocalOptions> local{};
};

/// Simple, ordinary and universal kriging, and cokriging: the solver's setup says which.
class LinearKriging : public KrigingEstimator<LinearKriging> {
 public:
  LinearKriging(KrigingSolver solver, const LinearKrigingOptions& options);

  [[nodiscard]] std::vector<std::string> bands() const override;
  void estimate(const Batch& batch) override;

 private:
  void estimateWithoutWeights(GlobalKriging& global, const Batch& batch);

  KrigingSolver solver_;
  WeightedGrade grade_;
  std::optional<WeightMoments> afterReset_;
  std::optional<LocalDistribution> local_;
  std::optional<GlobalKriging> global_;
};

}  // namespace orestat
