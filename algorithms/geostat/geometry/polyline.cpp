#include "geostat/geometry/polyline.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace orestat {
namespace {

/// Liang and Barsky: the shares of a leg between which it lies in the box.
std::pair<double, double> sharesInside(Point from, Point leg, const Box& box) {
  double first = 0;
  double last = 1;
  for (const auto axis : {&Point::x, &Point::y}) {
    const double toLow = box.low.*axis - from.*axis;
    const double toHigh = box.high.*axis - from.*axis;
    if (leg.*axis == 0) {
      if (toLow > 0 || toHigh < 0) return {1, 0};
      continue;
    }
    first = std::max(first, std::min(toLow / leg.*axis, toHigh / leg.*axis));
    last = std::min(last, std::max(toLow / leg.*axis, toHigh / leg.*axis));
  }
  return {first, last};
}

}  // namespace

double lengthOf(const Polyline& line) {
  double sum = 0;
  for (std::size_t i = 0; i + 1 < line.size(); ++i) sum += length(line[i + 1] - line[i]);
  return sum;
}

Box boundsOf(const std::vector<Polyline>& lines) {
  Box bounds;
  for (const Polyline& line : lines) {
    for (const Point point : line) bounds.include(point);
  }
  return bounds;
}

std::vector<Polyline> tidied(std::vector<Polyline> lines) {
  const auto before = [](const Polyline& a, const Polyline& b) {
    return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end());
  };
  for (Polyline& line : lines) {
    line.erase(std::unique(line.begin(), line.end()), line.end());
    if (Polyline reversed(line.rbegin(), line.rend()); before(reversed, line))
      line = std::move(reversed);
  }
  std::erase_if(lines, [](const Polyline& line) { return line.size() < 2; });
  std::ranges::sort(lines, before);
  lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
  return lines;
}

std::vector<Polyline> clipped(const std::vector<Polyline>& lines, const Box& box) {
  std::vector<Polyline> parts;
  for (const Polyline& line : lines) {
    bool goesOn = false;
    for (std::size_t i = 0; i + 1 < line.size(); ++i) {
      const Point leg = line[i + 1] - line[i];
      const auto [first, last] = sharesInside(line[i], leg, box);
      if (first < last) {
        if (!goesOn) parts.push_back({line[i] + first * leg});
        parts.back().push_back(last == 1 ? line[i + 1] : line[i] + last * leg);
      }
      goesOn = first < last && last == 1;
    }
  }
  return parts;
}

Polyline resampled(const Polyline& line, double longestStep) {
  const double whole = lengthOf(line);
  const auto steps = static_cast<std::size_t>(std::ceil(whole / longestStep));
  Polyline even{line.front()};
  double passed = 0;
  for (std::size_t i = 0; i + 1 < line.size(); ++i) {
    const Point leg = line[i + 1] - line[i];
    while (even.size() < steps) {
      const double ahead = whole * real(even.size()) / real(steps) - passed;
      if (ahead >= length(leg)) break;
      even.push_back(line[i] + (ahead / length(leg)) * leg);
    }
    passed += length(leg);
  }
  even.push_back(line.back());
  return even;
}

NearestOnLine nearestOn(const Polyline& line, Point place) {
  NearestOnLine nearest;
  for (std::size_t i = 0; i + 1 < line.size(); ++i) {
    const Point leg = line[i + 1] - line[i];
    if (leg == Point()) continue;
    const Point at =
        line[i] + std::clamp(dot(place - line[i], leg) / squaredLength(leg), 0.0, 1.0) * leg;
    if (length(place - at) < nearest.distance) nearest = {at, i, length(place - at)};
  }
  return nearest;
}

}  // namespace orestat
