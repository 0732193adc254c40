#pragma once

#include <algorithm>
#include <cmath>

#include "geostat/base/numbers.h"

namespace orestat {

struct Point {
  double x = 0;
  double y = 0;

  friend bool operator==(const Point&, const Point&) = default;
  friend bool operator<(Point a, Point b) { return a.x < b.x || (a.x == b.x && a.y < b.y); }
  friend Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
  friend Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
  friend Point operator*(double factor, Point a) { return {factor * a.x, factor * a.y}; }
};

inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline double squaredLength(Point step) { return dot(step, step); }
inline double length(Point step) { return std::sqrt(squaredLength(step)); }

/// The unit vector at an azimuth, in degrees clockwise from +y.
inline Point heading(double azimuth) {
  return {std::sin(azimuth * kRadiansPerDegree), std::cos(azimuth * kRadiansPerDegree)};
}

struct Box {
  Point low{kInfinity, kInfinity};
  Point high{-kInfinity, -kInfinity};

  void include(Point point) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  }
  void include(const Box& other) {
    if (other.empty()) return;
    include(other.low);
    include(other.high);
  }
  [[nodiscard]] bool empty() const { return low.x > high.x; }
  [[nodiscard]] double width() const { return high.x - low.x; }
  [[nodiscard]] double height() const { return high.y - low.y; }
  [[nodiscard]] double area() const { return width() * height(); }
  [[nodiscard]] double diagonal() const { return length(high - low); }
  [[nodiscard]] Point centre() const { return 0.5 * (low + high); }
  [[nodiscard]] Box grown(double margin) const {
    return {low - Point{margin, margin}, high + Point{margin, margin}};
  }
  [[nodiscard]] bool contains(Point point) const {
    return point.x >= low.x && point.x <= high.x && point.y >= low.y && point.y <= high.y;
  }
  [[nodiscard]] double squaredDistanceTo(Point point) const {
    return squaredLength(
        point - Point{std::clamp(point.x, low.x, high.x), std::clamp(point.y, low.y, high.y)});
  }
  [[nodiscard]] bool meets(const Box& other) const {
    return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y &&
           other.low.y <= high.y;
  }
};

/// The shape of an ellipse: minor over major axis, and the azimuth of the major one.
struct Anisotropy {
  double ratio = 1;
  double azimuth = 0;
};

/// Maps an ellipse with the major radius `radius` onto the unit circle, major axis along +y.
class Metric {
 public:
  explicit Metric(Anisotropy shape = {}, double radius = 1)
      : along_((1 / radius) * heading(shape.azimuth)),
        across_((1 / shape.ratio) * Point{along_.y, -along_.x}) {}

  [[nodiscard]] Point operator()(Point step) const {
    return {dot(across_, step), dot(along_, step)};
  }
  [[nodiscard]] Point along() const { return along_; }
  [[nodiscard]] Point across() const { return across_; }

 private:
  Point along_;
  Point across_;
};

}  // namespace orestat
