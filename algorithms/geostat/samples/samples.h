#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "geostat/base/monitor.h"
#include "geostat/geometry/point.h"

namespace orestat {

class Fabric;

/// For a hole, fold or domain: there is none.
inline constexpr int kNone = -1;

struct Sample {
  Point at;
  double value = 0;
  double thickness = 1;
  /// The declustering weight.
  double weight = 1;
  int hole = kNone;
  /// Cross-validation leaves out all the samples of one fold together.
  int fold = kNone;
  /// 0 is the grade to estimate; cokriging's secondary variables follow.
  int variable = 0;
  /// How many assayed points were merged into it. With 0, its grade is only filled in.
  int rows = 1;
  /// The folds and faults of its ground; null without any. Samples that are estimated together
  /// share one, and `at` stays in true coordinates.
  std::shared_ptr<const Fabric> fabric{};
};

/// Once tidied: ordered by variable, x and y, with one sample of a variable at each location.
/// That order is what makes results independent of the order of the rows.
using Samples = std::vector<Sample>;
using SharedSamples = std::shared_ptr<const Samples>;

enum class Duplicates { kAverage, kKeepHighest, kKeepLowest, kStop };

/// Sorts, and merges nothing.
Samples sorted(Samples samples);
/// Sorts, and merges the samples that share a location. Their weights add up.
Samples tidy(Samples samples, Duplicates rule, Monitor& monitor);

/// One fold for each location, or for each hole. Samples of secondary variables join the fold
/// at their location if `withSecondaries`, and otherwise are never left out.
void assignFolds(Samples& samples, bool byHole, bool withSecondaries = true);

std::span<const Sample> ofVariable(const Samples& samples, int variable);
/// The sample at a location, among tidy samples of one variable; null if there is none.
const Sample* sampleAt(std::span<const Sample> samples, Point location);

std::vector<Point> locationsOf(std::span<const Sample> samples);
std::vector<double> valuesOf(std::span<const Sample> samples);
Box boundsOf(std::span<const Sample> samples);
/// By their weights: the mean thickness, and the mean grade weighted by thickness.
Sample meanOf(const Samples& declustered);
/// Without the holes that tell only of thickness: they missed the orebody, or were not assayed.
Samples withoutBarren(std::span<const Sample> samples);
bool allEqual(std::span<const Sample> samples);

template <typename Function>
Samples withValues(Samples samples, Function transform) {
  for (Sample& sample : samples) sample.value = transform(sample.value);
  return samples;
}

inline SharedSamples shared(Samples samples) {
  return std::make_shared<const Samples>(std::move(samples));
}

/// At most `count` samples, still in order, by a fixed seed.
Samples subsample(std::span<const Sample> samples, std::size_t count);

/// The spacing of the square pattern that would be as dense as the samples are over most of
/// their area. Clusters and close pairs hardly move it.
double typicalSpacing(std::span<const Sample> samples);

}  // namespace orestat
