#pragma once

#include "geostat/drillholes/orebody.h"
#include "processing/samples/drill_input.h"

namespace orestat {

inline constexpr auto kIntercepts = P{P::kLayerOut, "OUTPUT", Tr("Intercepts"),
                                      Tr("A 3D point for each hole through the orebody.")};

/// Records in `history` where the bodies' sections and the ground lie.
void recordPlaces(SampleHistory& history, const Drilling& drilling, const Orebodies& found,
                  const OrebodyOptions& options);

/// `densities` are those of BODY_DENSITIES.
void writeIntercepts(Run& run, const Drilling& drilling, const Orebodies& found,
                     const OrebodyOptions& options, const std::vector<double>& densities);

}  // namespace orestat
