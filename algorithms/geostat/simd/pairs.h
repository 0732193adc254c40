#pragma once

#include <cstdint>
#include <vector>

#include "geostat/geometry/point.h"

// The variogram's loop over pairs of points, in SIMD.
namespace orestat::simd {

/// Which lag and directions a step between two points belongs to.
struct PairClasses {
  /// Lag k holds the distances in (k * width, (k + 1) * width], and lag 0 also holds 0.
  double width;
  std::size_t lags;
  /// Unit vectors, 64 at most. The default, with the default limits, takes every step.
  std::vector<Point> axes{{0, 1}};
  /// A step may lie this share of its length to either side of an axis, and no more than `band`.
  double spread = 2;
  double band = kInfinity;
};

/// Finds the pairs that one point makes with the later ones. Use one for each thread.
class PairFinder {
 public:
  PairFinder(const std::vector<Point>& points, PairClasses classes);

  /// Pairs `from` with each later point, where the points rise in x. Returns the number of pairs
  /// that have a lag and a direction; they lead the arrays below, in order.
  std::size_t find(std::size_t from);

  std::vector<std::int64_t> partners;
  std::vector<double> distances;
  std::vector<double> lags;
  /// A bit for each axis.
  std::vector<std::int64_t> directions;

 private:
  PairClasses classes_;
  /// Padded with points at infinity.
  std::vector<double> x_;
  std::vector<double> y_;
};

}  // namespace orestat::simd
