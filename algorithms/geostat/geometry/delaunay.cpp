#include "geostat/geometry/delaunay.h"

#include <boost/polygon/point_data.hpp>
#include <boost/polygon/voronoi.hpp>
#include <numeric>
#include <span>

namespace orestat {
namespace {

Delaunay::Triangle triangleOf(const std::vector<Point>& points,
                              const std::array<std::uint32_t, 3>& corners, Point centre) {
  const Point a = points[corners[1]] - points[corners[0]];
  const Point b = points[corners[2]] - points[corners[0]];
  const double twiceArea = std::abs(cross(a, b));
  return {corners,
          {Delaunay::kOutside, Delaunay::kOutside, Delaunay::kOutside},
          centre,
          length(a) * length(b) * length(b - a) / twiceArea,
          twiceArea / 2};
}

void linkNeighbours(std::vector<Delaunay::Triangle>& triangles, std::size_t points) {
  struct Side {
    std::uint32_t to;
    std::uint32_t triangle;
  };
  // The sides, sorted by the point that they leave.
  std::vector<std::uint32_t> starts(points + 1);
  for (const Delaunay::Triangle& triangle : triangles) {
    for (const std::uint32_t corner : triangle.corners) ++starts[corner];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Side> sides(starts.back());
  for (std::uint32_t t = 0; t < triangles.size(); ++t) {
    const auto& corners = triangles[t].corners;
    for (std::size_t side = 0; side < 3; ++side)
      sides[--starts[corners[side]]] = {corners[(side + 1) % 3], t};
  }
  for (Delaunay::Triangle& triangle : triangles) {
    for (std::size_t side = 0; side < 3; ++side) {
      const std::uint32_t from = triangle.corners[(side + 1) % 3];
      const std::span leaving(sides.data() + starts[from], sides.data() + starts[from + 1]);
      const auto other = std::ranges::find(leaving, triangle.corners[side], &Side::to);
      if (other != leaving.end()) triangle.neighbours[side] = other->triangle;
    }
  }
}

}  // namespace

double Delaunay::resolution(const Box& bounds) {
  // A power of two, so that a pattern in whole metres is still exactly regular once rounded.
  constexpr int kBits = 28;
  return bounds.diagonal() > 0 ? std::ldexp(1.0, std::ilogb(bounds.diagonal()) - kBits) : 1;
}

// Boost's Voronoi diagram is exact, but takes whole numbers. Each of its vertices is a triangle,
// or a polygon where more than three points share a circle.
Delaunay::Delaunay(const std::vector<Point>& points) {
  Box bounds;
  for (const Point point : points) bounds.include(point);
  const double scale = 1 / resolution(bounds);
  std::vector<boost::polygon::point_data<std::int32_t>> sites;
  for (const Point point : points) {
    const Point scaled = scale * (point - bounds.low);
    sites.emplace_back(static_cast<std::int32_t>(std::lround(scaled.x)),
                       static_cast<std::int32_t>(std::lround(scaled.y)));
  }
  boost::polygon::voronoi_diagram<double> diagram;
  boost::polygon::construct_voronoi(sites.begin(), sites.end(), &diagram);

  const auto siteOf = [](const auto* edge) {
    return static_cast<std::uint32_t>(edge->cell()->source_index());
  };
  for (const auto& edge : diagram.edges()) {
    if (siteOf(&edge) < siteOf(edge.twin())) edges.push_back({siteOf(&edge), siteOf(edge.twin())});
  }
  for (const auto& vertex : diagram.vertices()) {
    const Point centre = bounds.low + (1 / scale) * Point{vertex.x(), vertex.y()};
    const auto* first = vertex.incident_edge();
    for (const auto* edge = first->rot_next(); edge->rot_next() != first; edge = edge->rot_next()) {
      triangles.push_back(
          triangleOf(points, {siteOf(first), siteOf(edge), siteOf(edge->rot_next())}, centre));
    }
  }
  linkNeighbours(triangles, points.size());
}

}  // namespace orestat
