#pragma once

#include <vector>

#include "geostat/base/matrix.h"
#include "geostat/rocks/sample_path.h"

namespace orestat {

/// Values as one continuous field, plus a level of each class's own.
struct GradeSteps {
  /// At the best of the variograms that were tried.
  double logLikelihood = -kInfinity;
  std::vector<double> levels{};
  /// Of the levels' errors.
  Matrix covariance{0, 0};
  /// For each class, the mean square of the errors with which neighbours predict its values.
  std::vector<double> roughness{};

  /// The standard error of the step from one class to another.
  [[nodiscard]] double errorBetween(std::size_t a, std::size_t b) const;
};

/// Finds how far values step between classes of samples, by generalised least squares. A trend that
/// runs on through a contact is no step, though it gives the rocks different means.
class StepFit {
 public:
  /// The path must outlive it.
  explicit StepFit(const SamplePath& path);

  /// One value and one class for each of the path's places. Every class below `classCount` occurs.
  [[nodiscard]] GradeSteps fit(const std::vector<double>& values, const std::vector<int>& classes,
                               std::size_t classCount) const;

 private:
  const SamplePath& path_;
  std::vector<VecchiaFactor> factors_;
};

/// The normal scores of the values' ranks. Equal values share one.
std::vector<double> scoresOfRanks(const std::vector<double>& values);

}  // namespace orestat
