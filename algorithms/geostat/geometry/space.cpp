#include "geostat/geometry/space.h"

#include <array>

#include "geostat/base/error.h"
#include "geostat/base/matrix.h"

namespace orestat {
namespace {

double azimuthOf(double east, double north) {
  return std::fmod(std::atan2(east, north) / kRadiansPerDegree + 360, 360);
}

}  // namespace

Point3 plunging(double azimuth, double dip) {
  // A vertical hole must stay exactly under its collar.
  const Point level =
      (std::abs(dip) == 90 ? 0 : std::cos(dip * kRadiansPerDegree)) * heading(azimuth);
  return {level.x, level.y, -std::sin(dip * kRadiansPerDegree)};
}

Point3 centreOf(const std::vector<Point3>& points) {
  Point3 sum;
  for (const Point3 point : points) sum = sum + (point - points.front());
  return points.front() + (1 / real(points.size())) * sum;
}

Plane Plane::alongLine(Point start, Point end) {
  return {{start.x, start.y, 0}, 90, azimuthOf(end.y - start.y, start.x - end.x)};
}

Plane Plane::fittedTo(const std::vector<Point3>& points) {
  const Point3 centre = centreOf(points);
  Matrix scatter(3, 3);
  for (const Point3 point : points) {
    const std::array step{point.x - centre.x, point.y - centre.y, point.z - centre.z};
    for (std::size_t i = 0; i < 9; ++i) scatter.values[i] += step[i / 3] * step[i % 3];
  }
  // The squared trace exceeds the sum of squares just when there are two real directions.
  double squares = 0;
  for (const double value : scatter.values) squares += square(value);
  if (!(squares < square(scatter(0, 0) + scatter(1, 1) + scatter(2, 2)) * (1 - 1e-9))) {
    throw Error(
        i18n("The points lie on a line, so no plane can be fitted. Give DIP and DIP_DIRECTION."));
  }
  const std::vector<double> axis = weakestAxis(scatter);
  const double up = axis[2] < 0 ? -1 : 1;
  return {centre, std::acos(std::min(up * axis[2], 1.0)) / kRadiansPerDegree,
          std::hypot(axis[0], axis[1]) < 1e-9 ? 180 : azimuthOf(up * axis[0], up * axis[1])};
}

Point3 Plane::toSection(Point3 world) const {
  const Point3 step = world - origin;
  return {dot(step, plunging(dipDirection - 90, 0)), -dot(step, plunging(dipDirection, dip)),
          dot(step, normal())};
}

Point3 Plane::toWorld(Point3 section) const {
  return origin + (section.x * plunging(dipDirection - 90, 0) -
                   section.y * plunging(dipDirection, dip) + section.z * normal());
}

}  // namespace orestat
