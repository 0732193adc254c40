#include "geostat/drillholes/trace.h"

namespace orestat {

Trace::Trace(Point3 collar, const std::vector<Station>& stations) : collar_(collar) {
  for (const Station& station : stations.empty() ? std::vector<Station>(1) : stations) {
    Knot knot{station.depth, plunging(station.azimuth, station.dip), {}};
    knot.offset = knots_.empty()
                      ? knot.depth * knot.direction
                      : knots_.back().offset +
                            alongArc(knots_.back(), knot, knot.depth - knots_.back().depth);
    knots_.push_back(knot);
  }
}

Trace Trace::through(const std::vector<Waypoint>& path) {
  Trace trace(path.front().at);
  Point3 direction = trace.knots_.front().direction;
  trace.knots_.clear();
  trace.hasArcs_ = false;
  for (std::size_t i = 0; i < path.size(); ++i) {
    if (i + 1 < path.size())
      direction = (1 / (path[i + 1].depth - path[i].depth)) * (path[i + 1].at - path[i].at);
    trace.knots_.push_back({path[i].depth, direction, path[i].at - path.front().at});
  }
  return trace;
}

Point3 Trace::alongArc(const Knot& from, const Knot& to, double distance) {
  const double cosine = dot(from.direction, to.direction);
  const Point3 inwards = to.direction - cosine * from.direction;
  const double sine = length(inwards);
  if (sine < 1e-9) return distance * from.direction;
  const double radius = (to.depth - from.depth) / std::atan2(sine, cosine);
  const double turn = distance / radius;
  return (radius * std::sin(turn)) * from.direction +
         (2 * radius * square(std::sin(turn / 2)) / sine) * inwards;
}

Point3 Trace::at(double depth) const {
  const auto next = std::ranges::upper_bound(knots_, depth, {}, &Knot::depth);
  const Knot& last = next == knots_.begin() ? *next : *(next - 1);
  const bool straight = !hasArcs_ || next == knots_.begin() || next == knots_.end();
  return collar_ + (last.offset + (straight ? (depth - last.depth) * last.direction
                                            : alongArc(last, *next, depth - last.depth)));
}

std::vector<Point3> Trace::path(double from, double to) const {
  constexpr double kMostTurn = 2 * kRadiansPerDegree;
  std::vector<Point3> points{at(from)};
  auto next = std::ranges::upper_bound(knots_, from, {}, &Knot::depth);
  for (double start = from; start < to;) {
    const double end = next == knots_.end() ? to : std::min(to, next->depth);
    double turn = 0;
    if (hasArcs_ && next != knots_.begin() && next != knots_.end()) {
      const Knot& last = *(next - 1);
      turn = std::acos(std::clamp(dot(last.direction, next->direction), -1.0, 1.0)) *
             (end - start) / (next->depth - last.depth);
    }
    const int steps = 1 + static_cast<int>(turn / kMostTurn);
    for (int i = 1; i <= steps; ++i) points.push_back(at(std::lerp(start, end, real(i) / steps)));
    start = end;
    if (next != knots_.end()) ++next;
  }
  return points;
}

}  // namespace orestat
