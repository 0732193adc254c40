#pragma once

#include "geostat/geometry/polygon.h"
#include "geostat/search/search_options.h"
#include "geostat/variogram/model.h"

namespace orestat {

/// Means over blocks spread through the area.
struct NeighbourhoodScore {
  double blockSize = 0;
  std::size_t samples = 0;
  double slope = kNoValue;
  double efficiency = kNoValue;
  double negativeWeights = kNoValue;
  double variance = kNoValue;
};

inline const std::vector<double>& usualSampleCounts() {
  static const std::vector<double> kCounts{4, 8, 12, 16, 24, 32, 48};
  return kCounts;
}

/// Ordinary kriging of blocks of one shape, with each of the rising `counts` of neighbours.
std::vector<NeighbourhoodScore> scoreNeighbourhoods(
    const SharedSamples& samples, const VariogramModel& model, SearchOptions search,
    const Polygon& area, Point blockShape, const std::vector<double>& counts, Monitor& monitor);

/// The fewest samples that come within 0.02 of the best slope and 2% of the least variance.
/// More would only add time and negative weights.
const NeighbourhoodScore& enoughSamples(const std::vector<NeighbourhoodScore>& scores);

}  // namespace orestat
