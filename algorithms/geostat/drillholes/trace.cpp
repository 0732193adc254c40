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
  const bool straight = next == knots_.begin() || next == knots_.end();
  return collar_ + (last.offset + (straight ? (depth - last.depth) * last.direction
                                            : alongArc(last, *next, depth - last.depth)));
}

}  // namespace orestat
