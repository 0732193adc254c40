#pragma once

#include <memory>
#include <optional>

#include "geostat/drillholes/trace.h"

namespace orestat {

class PointIndex;

/// The middle surface of a sheet of ore: a plane, bent to pass through the intercepts.
class OreSurface {
 public:
  /// Where a hole cuts the ore, and the unit vector of the hole there.
  struct Pierce {
    Point3 at;
    Point3 direction;
  };

  /// There is at least one pierce. `attitude` is the orebody's, where the user has given it.
  OreSurface(const std::vector<Pierce>& pierces, const std::optional<Plane>& attitude);
  OreSurface(const OreSurface&) = delete;
  OreSurface& operator=(const OreSurface&) = delete;
  ~OreSurface();

  /// The distance from the surface, square to the plane, with opposite signs on its two sides.
  [[nodiscard]] double offsetOf(Point3 point) const;
  /// The depths, down to `end`, at which the hole passes through the surface.
  [[nodiscard]] std::vector<double> crossings(const Trace& trace, double end) const;

 private:
  Plane plane_;
  std::unique_ptr<PointIndex> index_;
  std::vector<double> offsets_;
};

}  // namespace orestat
