#include "geostat/geometry/space.h"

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

double azimuthOf(Point3 step) { return azimuthOf(step.x, step.y); }

double dipOf(Point3 step) {
  return std::atan2(-step.z, std::hypot(step.x, step.y)) / kRadiansPerDegree;
}

Point3 centreOf(const std::vector<Point3>& points) {
  Point3 sum;
  for (const Point3 point : points) sum = sum + (point - points.front());
  return points.front() + (1 / real(points.size())) * sum;
}

Plane Plane::alongLine(Point start, Point end) {
  return {{start.x, start.y, 0}, 90, azimuthOf(end.y - start.y, start.x - end.x)};
}

Plane Plane::squareTo(Point3 normal, Point3 origin) {
  const Point3 up = ((normal.z < 0 ? -1 : 1) / length(normal)) * normal;
  return {origin, std::acos(std::min(up.z, 1.0)) / kRadiansPerDegree,
          std::hypot(up.x, up.y) < 1e-9 ? 180 : azimuthOf(up.x, up.y)};
}

double Plane::angleTo(const Plane& other) const {
  return std::acos(std::min(std::abs(dot(normal(), other.normal())), 1.0)) / kRadiansPerDegree;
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
