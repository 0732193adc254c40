#pragma once

#include "geostat/geometry/polygon.h"
#include "processing/framework/run.h"
#include "processing/inputs/parameters.h"

namespace orestat {

inline constexpr auto kDepletion = P{P::kPolygonLayer, "DEPLETION", Tr("Mined out"),
                                     Tr("Polygons that are not counted. A block that they cut "
                                        "loses exactly its part inside them.")}
                                       .optional()
                                       .advanced();

/// All of DEPLETION's polygons as one, in the frame. Empty without it.
Polygon readDepletion(Run& run, const Frame& frame);

}  // namespace orestat
