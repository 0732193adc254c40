#pragma once

#include <optional>

#include "geostat/geometry/polygon.h"
#include "geostat/samples/samples.h"

namespace orestat {

struct GroundOptions {
  /// The drill spacing everywhere. Without it, the spacing is measured around each hole.
  std::optional<double> spacing{};
  /// Scout holes are the few that lie far wider apart than the rest. As a rule each stands for no
  /// more ground than a hole of the main pattern. With this, the ground between them counts too.
  bool joinsScouts = false;
};

struct DrilledGround {
  Polygon area;
  /// The spacing of the widest pattern that counts. No margin is more than half of it.
  double spacing = 0;
  /// The holes that are joined to no other, and so stand only for a circle around themselves.
  std::size_t loneHoles = 0;
};

/// Of a spacing measured at each hole, the widest that enough holes reach to make a pattern:
/// half of them, or fifty. Holes that lie far wider apart than this are scouts.
double widestPattern(std::vector<double> values);

/// The ground between holes that are not far wider apart than is usual around them, plus half the
/// local spacing. It follows bays and splits into parts, but keeps fences together. Grades play no
/// part. There must be at least one sample; their order does not matter.
DrilledGround drilledGround(std::span<const Sample> samples, const GroundOptions& options,
                            const Monitor& monitor);

}  // namespace orestat
