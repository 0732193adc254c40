#pragma once

#include "geostat/base/monitor.h"
#include "geostat/geometry/delaunay.h"
#include "geostat/geometry/polygon.h"

namespace orestat {

/// Some of the triangles and edges of a triangulation.
struct DelaunayParts {
  /// One for each triangle.
  std::vector<bool> triangles;
  std::vector<std::array<std::uint32_t, 2>> edges;
};

/// The selected triangles and edges, and every point, grown outwards. Each point has its own
/// margin, above 0, and the margin changes evenly along an edge.
Polygon withMargins(const std::vector<Point>& points, const Delaunay& delaunay,
                    const DelaunayParts& selection, const std::vector<double>& margins,
                    const Monitor& monitor);

}  // namespace orestat
