#pragma once

#include "geostat/samples/distribution.h"

namespace orestat {

struct Histogram {
  double lowest = 0;
  double classWidth = 0;
  /// Shares that sum to one.
  std::vector<double> frequencies;
  std::vector<double> smoothed;

  /// The number of classes, from 5 to the lesser of 25 and a fifth of `count`, that has the highest
  /// entropy for its size. A linear programme smooths it, keeping its mean and variance;
  /// `smoothing` is the cost of a step against that of a change.
  static Histogram of(const Distribution& grades, std::size_t count, double smoothing);

  [[nodiscard]] double edge(std::size_t index) const { return lowest + real(index) * classWidth; }
  /// Peaks of the smoothed histogram that stand out from the sampling noise of `count` samples.
  [[nodiscard]] int modes(std::size_t count) const;
};

inline constexpr double kUsualSmoothing = 0.75;

/// Several modes, in the grades or in their logarithms.
bool looksMixed(std::span<const Sample> samples);
void warnIfMixed(const Samples& samples, Monitor& monitor);

/// The standard deviation over the mean; no value unless the mean is above 0.
double coefficientOfVariation(const Distribution& values);

}  // namespace orestat
