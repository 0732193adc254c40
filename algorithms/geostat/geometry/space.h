#pragma once

#include <vector>

#include "geostat/geometry/point.h"

namespace orestat {

/// East, north and up.
struct Point3 {
  double x = 0;
  double y = 0;
  double z = 0;

  friend bool operator==(const Point3&, const Point3&) = default;
  friend Point3 operator+(Point3 a, Point3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
  friend Point3 operator-(Point3 a, Point3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
  friend Point3 operator*(double factor, Point3 a) {
    return {factor * a.x, factor * a.y, factor * a.z};
  }
};

inline double dot(Point3 a, Point3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline Point3 cross(Point3 a, Point3 b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
inline double length(Point3 step) { return std::sqrt(dot(step, step)); }

/// The unit vector towards an azimuth, `dip` degrees below the horizontal.
Point3 plunging(double azimuth, double dip);
/// The two angles that `plunging` takes, of a vector of any length.
double azimuthOf(Point3 step);
double dipOf(Point3 step);

/// A section. Its x runs along strike, with the dip direction to the right; its y runs up the dip;
/// and its z is the distance out of the plane, into the hanging wall.
struct Plane {
  Point3 origin;
  double dip = 90;
  double dipDirection = 180;

  /// Vertical, with x from `start` towards `end`, and y the elevation.
  static Plane alongLine(Point start, Point end);
  /// Square to a vector of any length.
  static Plane squareTo(Point3 normal, Point3 origin);

  [[nodiscard]] Point3 normal() const { return plunging(dipDirection, dip - 90); }
  /// In degrees, from 0 to 90.
  [[nodiscard]] double angleTo(const Plane& other) const;
  [[nodiscard]] Point3 toSection(Point3 world) const;
  [[nodiscard]] Point3 toWorld(Point3 section) const;
};

Point3 centreOf(const std::vector<Point3>& points);

}  // namespace orestat
