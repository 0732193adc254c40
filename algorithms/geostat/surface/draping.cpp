#include "geostat/surface/draping.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "geostat/base/quantile.h"

namespace orestat {
namespace {

/// Without the vertices that lie within `tolerance` of a straight course, by Douglas and Peucker.
void appendSimplified(const Polyline& line, std::size_t first, std::size_t last, double tolerance,
                      Polyline& kept) {
  std::size_t farthest = first;
  double most = tolerance;
  for (std::size_t i = first + 1; i < last; ++i) {
    const double distance = nearestOn({line[first], line[last]}, line[i]).distance;
    if (distance <= most) continue;
    most = distance;
    farthest = i;
  }
  if (farthest == first) return kept.push_back(line[last]);
  appendSimplified(line, first, farthest, tolerance, kept);
  appendSimplified(line, farthest, last, tolerance, kept);
}

/// The vertical sheet through a line, as a mesh of triangles that the body's surface cuts.
class Curtain {
 public:
  Curtain(const Surface& surface, const Polyline& line, const std::vector<double>& levels)
      : section_(surface.section()) {
    for (std::size_t i = 0; i < line.size(); ++i) {
      // The surface may break at this very line, so the mean of its two sides is taken.
      const Point leg = i + 1 < line.size() ? line[i + 1] - line[i] : line[i] - line[i - 1];
      const Point3 aside{-leg.y / 2, leg.x / 2, 0};
      for (const double level : levels) {
        const Point3 node = nodes_.emplace_back(Point3{line[i].x, line[i].y, level});
        heights_.push_back(surface.heightOf(node + aside) + surface.heightOf(node - aside));
      }
    }
    for (std::size_t node = 0; node + levels.size() < nodes_.size(); ++node) {
      if ((node + 1) % levels.size() == 0) continue;
      cut(node, node + 1, node + levels.size());
      cut(node + 1, node + levels.size(), node + levels.size() + 1);
    }
  }

  /// Uses the cuts up. Those with loose ends come first, so that no line is begun in its middle.
  std::vector<Polyline> traces() {
    std::vector<Polyline> lines;
    while (!onwards_.empty()) {
      auto start = std::ranges::find_if(
          onwards_, [&](const auto& one) { return onwards_.count(one.first) == 1; });
      Edge edge = (start == onwards_.end() ? onwards_.begin() : start)->first;
      Polyline& line = lines.emplace_back(1, crossingOf(edge));
      for (auto step = onwards_.find(edge); step != onwards_.end(); step = onwards_.find(edge)) {
        const Edge from = std::exchange(edge, step->second);
        onwards_.erase(step);
        auto back = onwards_.lower_bound(edge);
        while (back->second != from) ++back;
        onwards_.erase(back);
        line.push_back(crossingOf(edge));
      }
    }
    return lines;
  }

 private:
  /// Two nodes, the lower number first.
  using Edge = std::pair<std::size_t, std::size_t>;

  void cut(std::size_t a, std::size_t b, std::size_t c) {
    std::vector<Edge> crossed;
    for (const Edge& edge : {Edge(a, b), Edge(a, c), Edge(b, c)}) {
      if ((heights_[edge.first] > 0) != (heights_[edge.second] > 0)) crossed.push_back(edge);
    }
    if (crossed.empty()) return;
    onwards_.emplace(crossed[0], crossed[1]);
    onwards_.emplace(crossed[1], crossed[0]);
  }

  [[nodiscard]] Point crossingOf(Edge edge) const {
    const auto [a, b] = edge;
    const Point3 at = section_.toSection(nodes_[a] + (heights_[a] / (heights_[a] - heights_[b])) *
                                                         (nodes_[b] - nodes_[a]));
    return {at.x, at.y};
  }

  const Section& section_;
  std::vector<Point3> nodes_;
  std::vector<double> heights_;
  /// From each edge that the surface crosses, to the next such edge on either side.
  std::multimap<Edge, Edge> onwards_;
};

}  // namespace

BodyExtent::BodyExtent(const Surface& surface, const Box& ground) {
  constexpr int kSteps = 12;
  std::vector<double> dips;
  for (int row = 0; row <= kSteps; ++row) {
    for (int column = 0; column <= kSteps; ++column) {
      const Point place =
          ground.low + (1.0 / kSteps) * Point{column * ground.width(), row * ground.height()};
      const Point3 world = surface.spanAt(place).middle;
      plan.include(Point{world.x, world.y});
      lowest = std::min(lowest, world.z);
      highest = std::max(highest, world.z);
      dips.push_back(90 - std::abs(dipOf(surface.normalNear(world))));
    }
  }
  dip = quantileOf(std::move(dips), 0.5);
}

std::vector<Polyline> drapedOn(const Surface& surface, const BodyExtent& extent,
                               const std::vector<Polyline>& onMap, const Monitor& monitor) {
  const double size = std::hypot(extent.plan.diagonal(), extent.highest - extent.lowest);
  const double step = size / 200;
  const double margin = size / 10;
  std::vector<double> levels{extent.lowest - margin};
  while (levels.back() < extent.highest + margin) levels.push_back(levels.back() + 5 * step);
  std::vector<Polyline> draped;
  for (const Polyline& line : tidied(clipped(tidied(onMap), extent.plan.grown(margin)))) {
    monitor.stopIfCancelled();
    for (const Polyline& trace : Curtain(surface, resampled(line, step), levels).traces())
      appendSimplified(trace, 0, trace.size() - 1, step / 50,
                       draped.emplace_back(1, trace.front()));
  }
  return tidied(std::move(draped));
}

}  // namespace orestat
