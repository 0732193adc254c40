#include "geostat/geometry/margin.h"

#include <map>

#include "geostat/geometry/shapes.h"

namespace orestat {
namespace {

using Loop = std::vector<std::uint32_t>;

/// The edges around the selected triangles, joined end to end. A loop may touch itself.
std::vector<Loop> loopsAround(const Delaunay& delaunay, const std::vector<bool>& selected) {
  std::multimap<std::uint32_t, std::uint32_t> next;
  for (std::size_t t = 0; t < selected.size(); ++t) {
    const auto& corners = delaunay.triangles[t].corners;
    const auto& neighbours = delaunay.triangles[t].neighbours;
    for (std::size_t side = 0; selected[t] && side < 3; ++side) {
      if (neighbours[side] == Delaunay::kOutside || !selected[neighbours[side]]) {
        next.emplace(corners[side], corners[(side + 1) % 3]);
      }
    }
  }
  std::vector<Loop> loops;
  while (!next.empty()) {
    Loop& loop = loops.emplace_back();
    for (auto edge = next.begin(); edge != next.end();) {
      const auto [from, to] = *edge;
      loop.push_back(from);
      next.erase(edge);
      edge = next.find(to);
    }
  }
  return loops;
}

/// Two half circles, joined by straight sides. It is a circle when the ends coincide.
Polygon strip(Point from, double fromRadius, Point to, double toRadius) {
  constexpr int kSteps = 16;
  const Point step = to - from;
  const Point along =
      from == to ? Point{1, 0} : Point{step.x / length(step), step.y / length(step)};
  const Point right{along.y, -along.x};
  Ring ring;
  const auto addHalfCircle = [&](Point centre, double radius) {
    for (int i = 0; i < kSteps; ++i) {
      const double angle = kPi * i / kSteps;
      ring.push_back(centre + radius * (std::cos(angle) * right + std::sin(angle) * along));
    }
    if (from != to) ring.push_back(centre - radius * right);
  };
  addHalfCircle(to, toRadius);
  addHalfCircle(from, -fromRadius);
  return {{std::move(ring)}};
}

/// Orders rings that do not cross as a Polygon needs: each hole after the least shell around it.
Polygon nested(const std::vector<Ring>& rings) {
  struct Part {
    Polygon polygon;
    PolygonLocator shell;
    double area;
  };
  std::vector<Part> parts;
  for (const Ring& ring : rings) {
    const Polygon shell{{ring}};
    if (shell.area() > 0) parts.push_back({shell, PolygonLocator(shell), shell.area()});
  }
  for (const Ring& ring : rings) {
    if (signedArea(ring) > 0) continue;
    const Point onHole = 0.5 * (ring[0] + ring[1]);  // a corner might touch the shell
    Part* least = nullptr;
    for (Part& part : parts) {
      if ((least == nullptr || part.area < least->area) && part.shell.contains(onHole)) {
        least = &part;
      }
    }
    if (least != nullptr) least->polygon.rings.push_back(ring);
  }
  Polygon whole;
  for (const Part& part : parts) {
    whole.rings.insert(whole.rings.end(), part.polygon.rings.begin(), part.polygon.rings.end());
  }
  return whole;
}

}  // namespace

// Only the strips along the outer edges are united, which is far quicker than uniting triangles.
// No ring of that union crosses an outer edge, so those that lie among the triangles are dropped.
Polygon withMargins(const std::vector<Point>& points, const Delaunay& delaunay,
                    const DelaunayParts& selection, const std::vector<double>& margins,
                    const Monitor& monitor) {
  std::vector<Polygon> strips;
  std::vector<bool> covered(points.size(), false);
  const auto addStrip = [&](std::uint32_t from, std::uint32_t to) {
    strips.push_back(strip(points[from], margins[from], points[to], margins[to]));
    covered[from] = covered[to] = true;
  };
  Polygon triangles;
  for (const Loop& loop : loopsAround(delaunay, selection.triangles)) {
    Ring& ring = triangles.rings.emplace_back();
    for (std::size_t i = 0; i < loop.size(); ++i) {
      ring.push_back(points[loop[i]]);
      addStrip(loop[i], loop[(i + 1) % loop.size()]);
    }
  }
  for (const auto& [from, to] : selection.edges) addStrip(from, to);
  for (std::size_t t = 0; t < selection.triangles.size(); ++t) {
    if (!selection.triangles[t]) continue;
    for (const std::uint32_t corner : delaunay.triangles[t].corners) covered[corner] = true;
  }
  for (std::uint32_t point = 0; point < points.size(); ++point) {
    if (!covered[point]) addStrip(point, point);
  }
  Polygon grown = uniteMany(std::move(strips), monitor);
  if (triangles.empty()) return grown;
  const PolygonLocator locator(triangles);
  std::erase_if(grown.rings, [&](const Ring& ring) { return locator.contains(ring.front()); });
  return nested(grown.rings);
}

}  // namespace orestat
