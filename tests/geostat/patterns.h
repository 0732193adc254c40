#pragma once

#include "fixtures.h"

// Synthetic drilling patterns.
namespace orestat {

/// Holes `step` apart in x and y, from `corner` upwards.
inline Samples pattern(int columns, int rows, Point step, Point corner = {1000, 1000},
                       double grade = 1) {
  Samples samples;
  for (int column = 0; column < columns; ++column) {
    for (int row = 0; row < rows; ++row) {
      samples.push_back({corner + Point{column * step.x, row * step.y}, grade});
    }
  }
  return samples;
}

inline Samples operator+(Samples first, const Samples& second) {
  first.insert(first.end(), second.begin(), second.end());
  return sorted(first);
}

/// Turned about the origin, and with each hole up to `error` off its planned place.
inline Samples asDrilled(Samples samples, double azimuth, double error, std::uint64_t seed = 1) {
  Dice dice(seed);
  for (Sample& sample : samples) {
    sample.at = Metric({1, azimuth})(sample.at) +
                Point{dice.between(-error, error), dice.between(-error, error)};
  }
  return sorted(samples);
}

}  // namespace orestat
