#pragma once

#include "geostat/geometry/point_index.h"
#include "geostat/samples/samples.h"

namespace orestat {

/// How closely any place is drilled. Samples with the same hole id are one hole, which is as near
/// as its nearest sample; so are samples at one location. Any number of threads may share it.
class HoleSpacing {
 public:
  explicit HoleSpacing(std::span<const Sample> samples);

  /// The square root of 2 times the mean distance to the three nearest holes. Within a square
  /// pattern that is the pattern's side, or up to a tenth less. It is infinite if there are fewer
  /// than three holes.
  [[nodiscard]] double spacingAt(Point place) const;
  /// The distance to the nearest hole; infinite if there is none.
  [[nodiscard]] double distanceAt(Point place) const;

 private:
  struct Places;
  explicit HoleSpacing(Places places);

  /// The hole at each point of the index.
  std::vector<int> holes_;
  std::size_t holeCount_;
  PointIndex index_;
};

}  // namespace orestat
