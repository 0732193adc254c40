#pragma once

#include <cstddef>
#include <vector>

#include "geostat/structure/trend_field.h"

namespace orestat {

/// Moves places so that the trend lines become straight and parallel, while lengths along and
/// across them change as little as they can. The lines keep their mean direction, so lines that are
/// straight already move nothing, and an azimuth means much the same with lines as without.
class Unfolding {
 public:
  /// `ground` has an area, and holds the samples with room to spare. Beyond it the lines go
  /// straight on.
  Unfolding(const std::vector<Polyline>& lines, const Box& ground, const Monitor& monitor);

  [[nodiscard]] Point operator()(Point place) const;
  /// The place that is moved to `straight`, found from one near it.
  [[nodiscard]] Point inverse(Point straight, Point near) const;
  /// Of the straightened lines, in whole degrees from 0 to 179.
  [[nodiscard]] double azimuth() const;
  /// Places in the box where the ground had to be cut open.
  [[nodiscard]] std::vector<Point> cutsIn(const Box& box) const;

 private:
  [[nodiscard]] bool isWhole(std::size_t corner) const;

  TrendField field_;
  /// For each node, the distance along the lines and that to their left.
  std::vector<Point> distances_;
  Point centre_;
  Point along_;
};

}  // namespace orestat
