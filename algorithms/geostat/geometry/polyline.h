#pragma once

#include <cstddef>
#include <vector>

#include "geostat/geometry/point.h"

namespace orestat {

/// Vertices in order. One that is closed repeats its first at its end.
using Polyline = std::vector<Point>;

double lengthOf(const Polyline& line);
Box boundsOf(const std::vector<Polyline>& lines);

/// Without repeated vertices, lines of no length or copies, and in an order and a sense that do
/// not depend on how they were drawn.
std::vector<Polyline> tidied(std::vector<Polyline> lines);

/// The parts that lie in the box.
std::vector<Polyline> clipped(const std::vector<Polyline>& lines, const Box& box);

/// The same line in equal steps of at most this length. It has a length.
Polyline resampled(const Polyline& line, double longestStep);

/// The point of a line that is nearest to a place.
struct NearestOnLine {
  Point at;
  /// It lies between this vertex and the next.
  std::size_t leg = 0;
  double distance = kInfinity;
};
NearestOnLine nearestOn(const Polyline& line, Point place);

}  // namespace orestat
