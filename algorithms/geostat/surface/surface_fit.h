#pragma once

#include "geostat/surface/surface.h"

namespace orestat {

/// A hole's passage through a body, taken as straight. A plain point has no length.
struct Pierce {
  /// Its middle, and the unit vector down the hole.
  Point3 at;
  Point3 direction{};
  double length = 0;
  /// Whether the body goes on before the hole's start, or beyond its end.
  bool startsInOre = false;
  bool endsInOre = false;

  [[nodiscard]] bool isPartial() const { return startsInOre || endsInOre; }
  [[nodiscard]] Point3 entry() const { return at - (length / 2) * direction; }
  [[nodiscard]] Point3 exit() const { return at + (length / 2) * direction; }
};

struct SurfaceFit {
  Surface surface;
  /// The pierces that lie far off the surface and had no say in it, the farthest first.
  std::vector<std::size_t> strays{};
  /// How far a hole that is left out misses the section, and the surface that was chosen, as root
  /// mean squares.
  double sectionMiss = 0;
  double miss = 0;
  double spacing = 0;
  /// The share of the holes at which the body is turned more than 60° from the section.
  double steepShare = 0;
  /// The share that the surface misses by far, or follows only roughly where it is that steep.
  double unfollowedShare = 0;
};

/// The surface through the middles of the pierces. It is curved only if that predicts a hole that
/// is left out clearly better than the section does. The order of the pierces does not matter.
SurfaceFit fitSurface(const std::vector<Pierce>& pierces, const Section& section,
                      const FaultLines& faults, const Monitor& monitor);

/// The section itself, with the pierces that lie far off it.
SurfaceFit flatSurface(const std::vector<Pierce>& pierces, const Section& section);

/// As fitSurface, on a plane that was fitted to most of the pierces. If that is one limb of a fold,
/// from which the other cannot be seen, a plane across both takes its place.
SurfaceFit fitSurfaceNear(const std::vector<Pierce>& pierces, const Plane& plane,
                          const FaultLines& faults, const Monitor& monitor);

/// What a hole shows of a body's thickness.
struct Width {
  /// Square to the section, and square to the surface.
  double width = 0;
  double trueThickness = 0;
  /// The hole runs so nearly along the body that it shows neither.
  bool grazes = false;
  /// The standard deviation of both, as a share of them, from the doubt about the surface's slope.
  double doubt = 0;
};

/// One for each pierce.
std::vector<Width> widthsOf(const std::vector<Pierce>& pierces, const Surface& surface,
                            const Monitor& monitor);

/// The share by which a usual hole's width may be out, because the surface is rougher than the
/// holes can follow and they cut it obliquely.
double shapeDoubt(const SurfaceFit& fit, const std::vector<Pierce>& pierces,
                  const std::vector<Width>& widths);
/// Errors in a hole's width mostly cancel, but above this the volume is biased too.
inline constexpr double kWorrisomeShapeDoubt = 0.12;

}  // namespace orestat
