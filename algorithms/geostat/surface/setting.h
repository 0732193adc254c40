#pragma once

#include <functional>
#include <span>

#include "geostat/surface/surface.h"

// Where a body lies under the ground.
namespace orestat {

/// The ground's elevation at a place in plan, or kNoValue where it is not known.
using GroundLevel = std::function<double(Point)>;

struct BodySetting {
  Surface surface{};
  /// Thickness is square to the section, and the surface says how much thinner the body truly is.
  bool hasTrueThickness = false;
  /// It lies flat enough to be stripped from above.
  bool isBed = false;
  /// Its depth is the cover that is simulated from the holes, and not the ground less its top.
  bool followsCover = false;
};

/// Whether the surface dips less than 35° at most of these places on its section.
bool liesFlat(const Surface& surface, std::span<const Point> places);

/// Whether a bed's top follows the ground, as a laterite's does. Its depth is then far steadier
/// from hole to hole than its elevation, and a surface through the holes would run through the air
/// over every valley. `tops` and `depths` have one value for each place, or kNoValue.
bool mantlesGround(std::span<const Point> places, std::span<const double> tops,
                   std::span<const double> depths);

/// The ground as the collars show it. It is empty if they are too few, or if more than a few of the
/// `ore` points lie above it, as where the collars are underground.
GroundLevel groundOfCollars(std::vector<Point3> collars, std::span<const Point3> ore);

}  // namespace orestat
