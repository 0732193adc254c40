#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "geostat/geometry/point.h"

namespace orestat {

/// The Delaunay triangulation of some points, which it refers to by index. Points on one line
/// have edges but no triangles.
struct Delaunay {
  static constexpr std::uint32_t kOutside = UINT32_MAX;

  struct Triangle {
    /// Anticlockwise.
    std::array<std::uint32_t, 3> corners;
    /// The triangle across the side from each corner to the next, or kOutside.
    std::array<std::uint32_t, 3> neighbours;
    /// The circle through the corners, which holds no other point.
    Point centre;
    double diameter;
    double area;
  };

  /// Points that are closer than `resolution` of their bounds may count as one; the others of
  /// them then belong to no edge.
  explicit Delaunay(const std::vector<Point>& points);
  static double resolution(const Box& bounds);

  std::vector<Triangle> triangles;
  /// Each edge once, leaving out the diagonals between points that lie on one circle.
  std::vector<std::array<std::uint32_t, 2>> edges;
};

}  // namespace orestat
