#include "geostat/geometry/polygon.h"

namespace orestat {
namespace {

/// Keeps the side where `sign * (coordinate - limit)` is not negative.
Ring clipAt(const Ring& ring, double Point::*axis, double limit, double sign) {
  return clipRing(
      ring, [&](Point corner) { return sign * (corner.*axis - limit); },
      [&](Point& crossing) { crossing.*axis = limit; });
}

}  // namespace

double signedArea(const Ring& ring) {
  double twice = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) {
    twice += cross(ring[i - 1] - ring[0], ring[i] - ring[0]);
  }
  return twice / 2;
}

Polygon Polygon::of(const Box& box) {
  return {{{box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}}}};
}

void Polygon::addRing(Ring ring, bool isHole) {
  if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
  const double area = signedArea(ring);
  if (area == 0) return;
  if ((area < 0) != isHole) std::ranges::reverse(ring);
  rings.push_back(std::move(ring));
}

bool Polygon::isRectangle() const {
  bool upright = rings.size() == 1 && rings[0].size() == 4;
  if (upright)
    forEachEdge(
        [&](Point from, Point to) { upright = upright && (from.x == to.x || from.y == to.y); });
  return upright;
}

double Polygon::area() const {
  double sum = 0;
  for (const Ring& ring : rings) sum += signedArea(ring);
  return sum;
}

double Polygon::perimeter() const {
  double sum = 0;
  forEachEdge([&](Point from, Point to) { sum += length(to - from); });
  return sum;
}

Point Polygon::centroid() const {
  const Point origin = bounds().centre();
  Point moment;
  forEachEdge([&](Point from, Point to) {
    moment = moment + cross(from - origin, to - origin) * ((from - origin) + (to - origin));
  });
  return origin + (1 / (6 * area())) * moment;
}

Box Polygon::bounds() const {
  Box box;
  forEachEdge([&](Point from, Point) { box.include(from); });
  return box;
}

Polygon Polygon::clipped(const Box& box) const {
  Polygon inside;
  for (const Ring& ring : rings) {
    Ring part = clipAt(ring, &Point::x, box.low.x, 1);
    part = clipAt(part, &Point::x, box.high.x, -1);
    part = clipAt(part, &Point::y, box.low.y, 1);
    part = clipAt(part, &Point::y, box.high.y, -1);
    if (signedArea(part) != 0) inside.rings.push_back(std::move(part));
  }
  return inside;
}

PolygonLocator::PolygonLocator(const Polygon& polygon)
    : bounds_(polygon.bounds()), tolerance_(1e-12 * (bounds_.diagonal() + length(bounds_.low))) {
  std::size_t edges = 0;
  for (const Ring& ring : polygon.rings) edges += ring.size();
  slabs_.resize(std::clamp<std::size_t>(edges / 4, 1, 4096));
  polygon.forEachEdge([&](Point from, Point to) {
    if (from == to) return;
    const Edge edge = from.y < to.y ? Edge{from, to} : Edge{to, from};
    for (std::size_t slab = slabAt(edge.lower.y); slab <= slabAt(edge.upper.y); ++slab) {
      slabs_[slab].push_back(edge);
    }
  });
}

std::size_t PolygonLocator::slabAt(double y) const {
  const double position = (y - bounds_.low.y) / bounds_.height() * real(slabs_.size());
  return static_cast<std::size_t>(std::clamp(position, 0.0, real(slabs_.size() - 1)));
}

bool PolygonLocator::contains(Point point) const {
  if (!bounds_.contains(point)) return false;
  bool inside = false;
  for (const Edge& edge : slabs_[slabAt(point.y)]) {
    if (edge.lower.y <= point.y && point.y < edge.upper.y &&
        cross(edge.upper - edge.lower, point - edge.lower) > 0) {
      inside = !inside;
    }
  }
  return inside;
}

bool PolygonLocator::mayCross(const Box& box) const {
  if (!bounds_.meets(box)) return false;
  for (std::size_t slab = slabAt(box.low.y); slab <= slabAt(box.high.y); ++slab) {
    for (const Edge& edge : slabs_[slab]) {
      const Point span = edge.upper - edge.lower;
      const double reach = (std::abs(span.x) * box.height() + span.y * box.width()) / 2;
      Box around{edge.lower, edge.lower};
      around.include(edge.upper);
      if (around.meets(box) && std::abs(cross(span, box.centre() - edge.lower)) <= reach)
        return true;
    }
  }
  return false;
}

bool PolygonLocator::touches(Point point) const {
  if (!bounds_.grown(tolerance_).contains(point)) return false;
  return std::ranges::any_of(slabs_[slabAt(point.y)], [&](const Edge& edge) {
    const Point span = edge.upper - edge.lower;
    const double along = dot(point - edge.lower, span) / squaredLength(span);
    const Point foot = edge.lower + std::clamp(along, 0.0, 1.0) * span;
    return squaredLength(point - foot) <= square(tolerance_);
  });
}

}  // namespace orestat
