#pragma once

#include <functional>
#include <span>
#include <vector>

#include "geostat/samples/distribution.h"

namespace orestat {

/// The orthonormal Hermite polynomials at y, from order 0 up.
void hermite(double y, std::span<double> values);

/// What lies above a cutoff, for each unit of the whole's tonnage.
struct Recovery {
  double tonnage = 0;
  double metal = 0;
};

/// The function that turns a standard normal score into a grade, as a Hermite series.
class Anamorphosis {
 public:
  explicit Anamorphosis(std::vector<double> coefficients, double lowest = -kInfinity,
                        double highest = kInfinity);
  /// The exact coefficients of the distribution's step function.
  static Anamorphosis of(const Distribution& grades, std::size_t order);

  [[nodiscard]] const std::vector<double>& coefficients() const { return coefficients_; }
  [[nodiscard]] double lowest() const { return lowest_; }
  [[nodiscard]] double highest() const { return highest_; }
  [[nodiscard]] double mean() const { return coefficients_.front(); }
  [[nodiscard]] double variance() const { return covariance(1); }
  /// Of two grades whose scores have this correlation.
  [[nodiscard]] double covariance(double correlation) const;
  [[nodiscard]] double operator()(double y) const;

  /// The discrete Gaussian model's r, for blocks with this variance.
  [[nodiscard]] double supportCoefficient(double blockVariance) const;
  [[nodiscard]] Anamorphosis onBlocks(double r) const;

  /// The score above which lies the same share as lies above the cutoff; infinite at the ends.
  /// Counting the share copes with a cut-off series, which wiggles and may cross a cutoff often.
  [[nodiscard]] double scoreAt(double cutoff) const;
  /// The series of the grade where the score is above y, and 0 elsewhere.
  [[nodiscard]] std::vector<double> metalSeries(double y) const;
  [[nodiscard]] Recovery above(double cutoff) const;

 private:
  std::vector<double> coefficients_;
  double lowest_;
  double highest_;
};

/// The series of the step function that turns a score into `transform` of its grade.
std::vector<double> stepSeries(const Distribution& grades, std::size_t order,
                               const std::function<double(double grade)>& transform);

/// Adds the series of a step of `height` at the score y.
void addStep(double y, double height, std::span<double> series);

}  // namespace orestat
