#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "geostat/structure/fabric.h"

// What the samples say of the lines that were drawn through them. They are judged by ordinary
// kriging of normal scores, which a few rich samples cannot rule.
namespace orestat {

/// How the cross-validation changes when lines are followed.
struct LineGain {
  /// The share by which the root mean square error falls; negative if it rises.
  double share = 0;
  /// The mean fall of the squared errors, over its standard error.
  double standardErrors = 0;
};

struct LineCheck {
  /// How many samples were left out in turn. With 0 they are too few, and the rest is empty.
  std::size_t samples = 0;
  /// Each with the other kind of line in place, and with a variogram of its own each way.
  std::optional<LineGain> trendLines{};
  std::optional<LineGain> faults{};
  /// In the largest part, the range along the trend lines over that across them.
  double stretch = kNoValue;
  /// The middles of those among several faults across which the grades clearly continue.
  std::vector<Point> idleFaults{};
};

/// Each part's samples are estimated apart from the others'. They are tidy, and have folds and a
/// fabric.
LineCheck checkLines(std::vector<Samples> parts, const Monitor& monitor);

/// For an estimator that has no variogram: along the samples' trend lines, and as narrow as their
/// values show.
Anisotropy ellipseAlongLines(const Samples& samples, const Monitor& monitor);

}  // namespace orestat
