#pragma once

#include <span>
#include <vector>

#include "geostat/samples/samples.h"

namespace orestat {

enum class QuantileRule { kInterpolated, kStep };

/// Values with probabilities: a target's neighbours, or a deposit's declustered samples.
class Distribution {
 public:
  struct Atom {
    double value;
    double probability;
  };

  Distribution() = default;
  /// By their declustering weights.
  explicit Distribution(std::span<const Sample> samples);
  /// Equally likely; those that are not numbers are left out.
  explicit Distribution(std::span<const double> values);

  void clear() { atoms_.clear(); }
  /// A value without weight is left out.
  void add(double value, double weight) {
    if (weight > 0) atoms_.push_back({value, weight});
  }
  /// Call after the last add: sorts, merges equal values, and scales the weights to sum to one.
  void finish();

  [[nodiscard]] bool empty() const { return atoms_.empty(); }
  [[nodiscard]] const std::vector<Atom>& atoms() const { return atoms_; }
  [[nodiscard]] double lowest() const { return atoms_.front().value; }
  [[nodiscard]] double highest() const { return atoms_.back().value; }
  [[nodiscard]] double mean() const;
  [[nodiscard]] double variance() const;
  /// 0 and 3 for a normal distribution; no value when all are equal.
  [[nodiscard]] double skewness() const { return standardisedMoment(3); }
  [[nodiscard]] double kurtosis() const { return standardisedMoment(4); }
  /// Step: the smallest value whose cumulative probability reaches p. Interpolated: linear
  /// between the values at the middles of their steps, and flat beyond the ends.
  [[nodiscard]] double quantile(double p, QuantileRule rule = QuantileRule::kInterpolated) const;
  [[nodiscard]] double probabilityAbove(double cutoff) const;

 private:
  [[nodiscard]] double standardisedMoment(int order) const;

  std::vector<Atom> atoms_;
};

/// Of equally likely draws, such as realisations. The k-th smallest of n is the quantile
/// k / (n + 1), so that a further draw falls below it that often. The values are sorted.
double quantileOfSorted(std::span<const double> values, double p);

/// Pearson's, over the pairs in which both are numbers.
double correlation(std::span<const double> a, std::span<const double> b);

}  // namespace orestat
