#pragma once

#include <span>

#include "geostat/geometry/polygon.h"
#include "geostat/samples/samples.h"
#include "processing/framework/run.h"

// An estimator fills its whole grid or boundary, so a result records where its samples lay. Only
// the step that counts tonnes pays for drawing the drilled ground around them.
namespace orestat {

/// Records the places, thinned if they are very many, in every output that is opened from now on.
void recordDrilling(Run& run, std::span<const Sample> samples, const Crs& crs);
/// For a run whose outputs lie where an earlier result does.
void passOnDrilling(Run& run, const Metadata& earlier);

/// Empty if the result records none, or has since been moved into other coordinates.
Polygon recordedDrilledGround(const Metadata& metadata, const Placement& result,
                              const Reprojection& intoFrame, const Monitor& monitor);

}  // namespace orestat
