#pragma once

#include <cstddef>
#include <vector>

#include "geostat/base/monitor.h"
#include "geostat/geometry/polyline.h"

namespace orestat {

/// The direction of the trend lines, carried to every node of a square lattice.
struct TrendField {
  /// Throws an Error if no line enters `ground`, or if two cross steeply.
  TrendField(const std::vector<Polyline>& lines, const Box& ground, const Monitor& monitor);

  [[nodiscard]] std::size_t size() const { return columns * rows; }
  [[nodiscard]] Point placeOf(std::size_t node) const;
  /// Whether the ground holds together between two neighbouring nodes. Lines that turn right round,
  /// in a ring or a hairpin, can be laid straight only if it is opened along a cut.
  [[nodiscard]] bool areJoined(std::size_t a, std::size_t b) const;

  /// Nodes run in rows from the bottom left.
  Point origin;
  double step = 1;
  std::size_t columns = 0;
  std::size_t rows = 0;
  /// For each node, a unit vector along the lines.
  std::vector<Point> directions;
  /// Its angle, which goes on past a full turn, and so jumps only at a cut.
  std::vector<double> angles;
  /// The lines' mean direction in whole degrees, in the sense of `directions`.
  double azimuth = 0;
};

}  // namespace orestat
