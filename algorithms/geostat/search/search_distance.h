#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "geostat/geometry/point_index.h"
#include "geostat/structure/fabric.h"

namespace orestat {

/// Distances from a place to samples as a search measures them: in its ellipse, along the trend
/// lines, and with a detour across a fault. It holds scratch space, so each thread needs a copy.
class SearchDistance {
 public:
  SearchDistance(SharedSamples samples, Anisotropy ellipse);

  /// The squared distance to each of these samples.
  void measure(Point from, std::span<const std::uint32_t> samples, std::vector<double>& squares);

 private:
  SharedSamples samples_;
  Metric metric_;
  /// Null without lines.
  std::shared_ptr<const Places> places_;
  double squaredDetour_ = 0;
  Places from_;
};

/// As PointIndex::nearest, but the points that `isParted` names are farther by a detour. It looks
/// only among nine times as many as are wanted.
std::vector<PointIndex::Hit> nearestAmongFaults(const PointIndex& index, Point query,
                                                std::size_t count, std::size_t below,
                                                double squaredDetour,
                                                const std::function<bool(std::uint32_t)>& isParted);

}  // namespace orestat
