#pragma once

#include "geostat/drillholes/intercepts.h"

// Core that was lost, or that awaits its assay, shows neither ore nor waste.
namespace orestat {

/// The hole from its collar to its end, with blank intervals where it has no row.
std::vector<Interval> wholeLengthOf(const Hole& hole, std::size_t gradeCount);

/// The longest runs of core that have no assay and were not logged as waste.
std::vector<Stretch> unseenStretches(const Hole& hole, const InterceptOptions& options);

/// Whether the hole's waste was assayed as well as its ore, so that a gap was nobody's choice.
bool isSampledThroughout(const Hole& hole, const InterceptOptions& options);

/// A hole whose unseen ore has the mean grades of the ore around it.
struct MendedHole {
  Hole hole;
  std::vector<Stretch> filled;
};

/// Unseen core is ore if it was logged so. It is also ore if it has ore on both sides, and was
/// logged as lost or is a short gap in a hole that was sampled throughout. Nothing is returned if
/// the hole has no such core.
std::optional<MendedHole> withUnseenOre(const Hole& hole, const InterceptOptions& options);

}  // namespace orestat
