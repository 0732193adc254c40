#pragma once

#include <vector>

#include "geostat/geometry/space.h"

namespace orestat {

struct Station {
  double depth = 0;
  double azimuth = 0;
  /// Degrees below the horizontal.
  double dip = 90;
};

/// A known place along a hole.
struct Waypoint {
  double depth = 0;
  Point3 at;
};

/// A hole's path by minimum curvature: circular arcs between its stations, and straight before
/// the first and after the last.
class Trace {
 public:
  /// Depths rise strictly. Without stations the hole is vertical.
  explicit Trace(Point3 collar = {}, const std::vector<Station>& stations = {});
  /// Straight from each waypoint to the next, and vertical through a single one. Depths rise
  /// strictly.
  static Trace through(const std::vector<Waypoint>& path);

  [[nodiscard]] Point3 at(double depth) const;
  /// Points along the hole between two depths, close enough that straight lines may join them.
  [[nodiscard]] std::vector<Point3> path(double from, double to) const;

 private:
  struct Knot {
    double depth;
    Point3 direction;
    Point3 offset;
  };
  static Point3 alongArc(const Knot& from, const Knot& to, double distance);

  Point3 collar_;
  std::vector<Knot> knots_;
  bool hasArcs_ = true;
};

}  // namespace orestat
