#pragma once

#include <map>

#include "geostat/gaussian/anamorphosis.h"
#include "geostat/gaussian/factor_kriging.h"
#include "geostat/kriging/linear_kriging.h"

namespace orestat {

/// Estimates any function of the grade from its Hermite series: the grade itself, and the
/// probability and metal above cutoffs. For blocks those two are on block support, by the
/// discrete Gaussian model.
class DisjunctiveKriging : public KrigingEstimator<DisjunctiveKriging> {
 public:
  /// `model` is of the scores, and is rescaled to a sill of 1.
  DisjunctiveKriging(SharedSamples declustered, const VariogramModel& model, std::size_t order,
                     const SearchOptions& search, Monitor& monitor);

  [[nodiscard]] const Anamorphosis& anamorphosis() const { return anamorphosis_; }
  [[nodiscard]] std::vector<std::string> bands() const override;
  void estimate(const Batch& batch) override;

 private:
  /// The series to evaluate for one support.
  struct Recipes {
    std::vector<std::vector<double>> tonnage;
    std::vector<std::vector<double>> metal;
    /// For quantiles: rising grades, and the series of being above each.
    std::vector<double> grades;
    std::vector<std::vector<double>> above;
  };

  double blockVarianceOf(const Target& target);
  const Recipes& recipesFor(double r);
  void writeDistribution(const Recipes& recipes, const std::vector<double>& factors,
                         double* bands) const;

  SharedSamples samples_;
  std::shared_ptr<const Distribution> grades_;
  Anamorphosis anamorphosis_;
  /// Simple kriging of the scores, which is the first order: it gives the diagnostics.
  KrigingSolver firstOrder_;
  FactorKriging factors_;

  std::vector<Point> knownOffsets_;
  double knownVariance_ = 0;
  double knownCoefficient_ = 1;
  std::map<double, Recipes> recipes_;
  DistributionRequest recipesRequest_;
};

/// The scores' model with a sill of 1, and the least nugget that keeps a smooth one solvable,
/// for methods that cannot regularise system by system.
VariogramModel scoreCorrelogram(const VariogramModel& model, Monitor& monitor);

}  // namespace orestat
