#pragma once

#include "geostat/samples/samples.h"

namespace orestat {

/// The variable to simulate where samples have a thickness: m + t (z - m) / T, with m the mean
/// grade and T the mean thickness. Simulating the grade itself would misstate the metal wherever
/// thick and thin ore differ in grade; this averages as metal does, and is the grade if t is even.
class ExcessAccumulation {
 public:
  ExcessAccumulation() = default;
  explicit ExcessAccumulation(const Samples& declustered);

  [[nodiscard]] Samples of(Samples samples) const;
  /// Turns a block's simulated values into grades, given its thickness.
  void toGrades(std::span<double> values, double thickness) const;

 private:
  Sample mean_;
  double lowest_ = kInfinity;
  double highest_ = -kInfinity;
};

}  // namespace orestat
