#pragma once

#include <string>
#include <vector>

#include "geostat/base/text.h"

namespace orestat {

/// A range with round ticks, laid between two positions on a page or screen.
struct Axis {
  double low = 0;
  double high = 1;
  double step = 1;
  double start = 0;
  double end = 1;
  /// What its values are. Logarithms (to base 10) are labelled with their numbers, and normal
  /// scores with the percentages below them.
  enum Scale { kPlain, kLogarithms, kNormalScores };
  Scale scale = kPlain;

  /// Grows the range to whole steps.
  static Axis around(double low, double high, double start, double end);
  /// Keeps the range, as a map must.
  static Axis exactly(double low, double high, double start, double end, double ticks);

  [[nodiscard]] double position(double value) const {
    return start + (value - low) / (high - low) * (end - start);
  }
  [[nodiscard]] double value(double position) const {
    return low + (position - start) / (end - start) * (high - low);
  }
  [[nodiscard]] std::vector<double> ticks() const;
  [[nodiscard]] std::string label(double tick) const;
};

}  // namespace orestat
