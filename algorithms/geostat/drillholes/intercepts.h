#pragma once

#include "geostat/drillholes/database.h"

namespace orestat {

struct InterceptOptions {
  /// Ore is above this in the first grade, and in this domain; either may be left open.
  std::optional<double> cutoff{};
  std::string domain{};
  /// The longest stretch of waste, along the hole, that may lie between two of ore.
  double maxWaste = 0;
  /// A thinner intercept is diluted to this with its walls.
  double minThickness = 0;
  /// The orebody's attitude. Without it, thickness is the length along the hole.
  std::optional<Plane> orebody{};
};

struct Intercept {
  double from = 0;
  double to = 0;
  double thickness = 0;
  /// Unsampled core inside it counts as 0.
  double grade = 0;
  double unsampledLength = 0;
  bool diluted = false;
};

/// Each separate run of ore, with the largest accumulation first.
std::vector<Intercept> findIntercepts(const Hole& hole, const InterceptOptions& options);

}  // namespace orestat
