#pragma once

#include <vector>

#include "geostat/geometry/point.h"

namespace orestat {

/// Corners in order; the first is not repeated at the end.
using Ring = std::vector<Point>;

/// Positive for an anticlockwise ring.
double signedArea(const Ring& ring);

/// Sutherland-Hodgman: keeps the half-plane where `side` is not negative. `snap` may move each
/// new corner exactly onto the line.
template <typename Side, typename Snap>
Ring clipRing(const Ring& ring, Side side, Snap snap) {
  Ring kept;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Point from = ring[i];
    const Point to = ring[(i + 1) % ring.size()];
    const double fromSide = side(from);
    const double toSide = side(to);
    if (fromSide >= 0) kept.push_back(from);
    if (fromSide * toSide < 0)
      snap(kept.emplace_back(from + (fromSide / (fromSide - toSide)) * (to - from)));
  }
  return kept;
}

/// A valid area, with any number of parts and holes. Each part's outer ring runs anticlockwise
/// and is followed by its holes, which run clockwise.
struct Polygon {
  std::vector<Ring> rings;

  static Polygon of(const Box& box);
  /// Appends a ring, open or closed, turning it the right way round.
  void addRing(Ring ring, bool isHole);

  [[nodiscard]] bool empty() const { return rings.empty(); }
  /// Upright, and so the same as its bounds.
  [[nodiscard]] bool isRectangle() const;
  [[nodiscard]] double area() const;
  [[nodiscard]] double perimeter() const;
  [[nodiscard]] Point centroid() const;
  [[nodiscard]] Box bounds() const;
  /// The part inside the box. Its rings may run along the box's edges twice, so it serves for
  /// areas and further clipping, not for output.
  [[nodiscard]] Polygon clipped(const Box& box) const;

  template <typename Visit>
  void forEachEdge(Visit visit) const {
    for (const Ring& ring : rings) {
      for (std::size_t i = 0; i < ring.size(); ++i) visit(ring[i], ring[(i + 1) % ring.size()]);
    }
  }
};

/// Point-in-polygon tests that any number of threads may share.
class PolygonLocator {
 public:
  explicit PolygonLocator(const Polygon& polygon);

  /// Of two polygons that share an edge, exactly one contains a point on it.
  [[nodiscard]] bool contains(Point point) const;
  /// False only if no edge enters the box, which then lies wholly in or wholly out.
  [[nodiscard]] bool mayCross(const Box& box) const;
  /// Whether the point is on an edge, within round-off.
  [[nodiscard]] bool touches(Point point) const;

 private:
  struct Edge {
    Point lower;
    Point upper;
  };
  [[nodiscard]] std::size_t slabAt(double y) const;

  Box bounds_;
  double tolerance_;
  std::vector<std::vector<Edge>> slabs_;
};

}  // namespace orestat
