#pragma once

#include <optional>

#include "geostat/surface/bending.h"

namespace orestat {

/// The axis of a fold with straight limbs, from a sharp chevron to a wide arc. Kriging alone rounds
/// the first and flattens the edges of the second, and both mistakes bias the widths.
struct Hinge {
  /// The axis holds the points whose product with heading(azimuth) is `position`.
  double azimuth = 0;
  double position = 0;
  /// The distance from the axis over which the fold turns.
  double radius = 0;

  [[nodiscard]] double shapeAt(Point place) const {
    return std::hypot(dot(place, heading(azimuth)) - position, radius);
  }
};

/// The hinge that accounts for most of the offsets of controls that have no trend, if one does.
std::optional<Hinge> findHinge(std::span<const Control> controls, double spacing);

}  // namespace orestat
