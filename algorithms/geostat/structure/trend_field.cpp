#include "geostat/structure/trend_field.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <queue>
#include <tuple>

namespace orestat {
namespace {

constexpr double kNodes = 10000;
/// Very many lines, such as contours, are followed in longer steps.
constexpr double kMostSteps = 4000;
/// In degrees. Lines that cross at less are two sketches of one trend, and are averaged.
constexpr double kSteepCrossing = 45;

struct Leg {
  Point from;
  Point to;
  /// Legs that follow each other on a line have numbers that do.
  std::size_t number;
};

void refuseIfCrossing(const Leg& a, const Leg& b) {
  const Point first = a.to - a.from;
  const Point second = b.to - b.from;
  const double sine = cross(first, second);
  if (std::abs(sine) <= std::tan(kSteepCrossing * kRadiansPerDegree) * std::abs(dot(first, second)))
    return;
  const double along = cross(b.from - a.from, second) / sine;
  const double other = cross(b.from - a.from, first) / sine;
  if (std::max(std::abs(along - 0.5), std::abs(other - 0.5)) > 0.5 + 1e-9) return;
  const Point at = a.from + along * first;
  throw Error(
      i18n("Trend lines cross near (%1, %2), but grades can follow only one direction at a place. "
           "Cut one back, or move it to FAULTS if it is a fault.",
           exactNumber(std::round(at.x)), exactNumber(std::round(at.y))));
}

// The first and the last leg of a line are left out, so that lines may meet at their ends.
void refuseCrossings(const std::vector<Polyline>& lines) {
  std::vector<Leg> legs;
  std::size_t passed = 0;
  for (const Polyline& line : lines) {
    for (std::size_t i = 1; i + 2 < line.size(); ++i)
      legs.push_back({std::min(line[i], line[i + 1]), std::max(line[i], line[i + 1]), passed + i});
    passed += line.size();
  }
  std::ranges::stable_sort(legs, {}, [](const Leg& leg) { return leg.from.x; });
  for (auto a = legs.begin(); a != legs.end(); ++a) {
    for (auto b = a + 1; b != legs.end() && b->from.x <= a->to.x; ++b) {
      if (a->number + 1 != b->number && b->number + 1 != a->number) refuseIfCrossing(*a, *b);
    }
  }
}

/// Sums the lines' legs at each node, each weighted by the inverse sixth power of its distance.
class Pulls {
 public:
  explicit Pulls(const TrendField& field) : sums(field.size()), field_(field) {
    for (std::size_t node = 0; node < field.size(); ++node) places_.push_back(field.placeOf(node));
  }

  void add(const Polyline& line, double sense) {
    for (std::size_t i = 0; i + 1 < line.size(); ++i) {
      const Point leg = (sense / field_.step) * (line[i + 1] - line[i]);
      const Point middle = line[i] + 0.5 * (line[i + 1] - line[i]);
      for (std::size_t node = 0; node < sums.size(); ++node) {
        const double squared = 1 + squaredLength(places_[node] - middle) / square(field_.step);
        sums[node] = sums[node] + (1 / (squared * squared * squared)) * leg;
      }
    }
  }

  /// Positive if the line runs the same way as those that were added, and larger the nearer.
  [[nodiscard]] double agreementOf(const Polyline& line) const {
    double sum = 0;
    for (std::size_t i = 0; i + 1 < line.size(); ++i) {
      const Point at = (1 / field_.step) * (line[i] - field_.origin);
      const auto index = [](double position, std::size_t count) {
        return static_cast<std::size_t>(std::clamp(std::round(position), 0.0, real(count - 1)));
      };
      sum += dot(line[i + 1] - line[i],
                 sums[index(at.y, field_.rows) * field_.columns + index(at.x, field_.columns)]);
    }
    return sum;
  }

  std::vector<Point> sums;

 private:
  const TrendField& field_;
  std::vector<Point> places_;
};

/// Angles spread out from the lines, the surest node first, so that any cut falls where the
/// lines say least: in a ring's gap, or down the middle of a hairpin.
std::vector<double> unwrappedAngles(const TrendField& field, const std::vector<Point>& pulls) {
  std::vector angles(field.size(), kNoValue);
  std::priority_queue<std::tuple<double, std::size_t, double>> waiting;
  waiting.emplace(0, std::ranges::max_element(pulls, {}, squaredLength) - pulls.begin(), 0);
  while (!waiting.empty()) {
    const auto [sureness, node, beside] = waiting.top();
    waiting.pop();
    if (!std::isnan(angles[node])) continue;
    const Point direction = field.directions[node];
    angles[node] = beside + std::remainder(std::atan2(direction.y, direction.x) - beside, 2 * kPi);
    const auto offer = [&, from = node](bool exists, std::size_t next) {
      if (!exists || !std::isnan(angles[next])) return;
      const double agreement = dot(field.directions[from], field.directions[next]);
      waiting.emplace(agreement > 0 ? length(pulls[next]) : agreement, next, angles[from]);
    };
    offer(node % field.columns > 0, node - 1);
    offer((node + 1) % field.columns > 0, node + 1);
    offer(node >= field.columns, node - field.columns);
    offer(node + field.columns < field.size(), node + field.columns);
  }
  return angles;
}

}  // namespace

TrendField::TrendField(const std::vector<Polyline>& lines, const Box& ground,
                       const Monitor& monitor)
    : origin(ground.low),
      step(std::sqrt(ground.area() / kNodes)),
      columns(static_cast<std::size_t>(ground.width() / step + 2.5)),
      rows(static_cast<std::size_t>(ground.height() / step + 2.5)) {
  std::vector<Polyline> left = tidied(clipped(tidied(lines), ground));
  double whole = 0;
  for (const Polyline& line : left) whole += lengthOf(line);
  if (!(whole > 0)) {
    throw Error(
        i18n("TREND_LINES lie away from all the samples. Check that both layers have their true "
             "CRS."));
  }
  for (Polyline& line : left) line = resampled(line, std::max(step, whole / kMostSteps));
  refuseCrossings(left);

  // A line may be drawn in either sense, so each takes that of its neighbours.
  std::ranges::stable_sort(left, std::greater<>(), lengthOf);
  Pulls pulls(*this);
  Point span;
  while (!left.empty()) {
    monitor.stopIfCancelled();
    const auto next = std::ranges::max_element(
        left, {}, [&](const Polyline& line) { return std::abs(pulls.agreementOf(line)); });
    const double sense = pulls.agreementOf(*next) < 0 ? -1 : 1;
    pulls.add(*next, sense);
    span = span + sense * (next->back() - next->front());
    left.erase(next);
  }
  azimuth = span == Point() ? 90 : std::round(std::atan2(span.x, span.y) / kRadiansPerDegree);
  for (const Point pull : pulls.sums)
    directions.push_back(length(pull) > 0 ? (1 / length(pull)) * pull : heading(azimuth));
  angles = unwrappedAngles(*this, pulls.sums);
}

Point TrendField::placeOf(std::size_t node) const {
  const std::size_t row = node / columns;
  return origin + step * Point{real(node % columns), real(row)};
}

bool TrendField::areJoined(std::size_t a, std::size_t b) const {
  return std::abs(angles[a] - angles[b]) < kPi / 4;
}

}  // namespace orestat
