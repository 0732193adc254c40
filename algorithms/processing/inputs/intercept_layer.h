#pragma once

#include "io/layers/sample_reader.h"
#include "processing/framework/run.h"

// What later steps take from a layer of intercepts without being asked.
namespace orestat {

/// Whether the layer has the columns of `intercepts`, in whatever format it was saved.
bool holdsIntercepts(const Layer& layer);

/// Names the column `partial` if the fields hold what a partial hole understates.
void notePartialHoles(const Layer& layer, SampleFields& fields);

/// Gives a resource the intercepts' bodies, thicknesses and densities, as its dialog would, unless
/// the run has its own. `thickness` and `density` are the parameters that give one for all.
void followIntercepts(Run& run, const Parameter& group, const Parameter& thickness,
                      const Parameter& densityField, const Parameter& density);

/// Warns if `field` is the true thickness of a body that is clearly wider square to its section.
void warnIfTrueThickness(const Layer& layer, const std::string& field, Monitor& monitor);

/// For a run that takes all the samples as one.
void warnIfSeveralBodies(const Layer& layer, Monitor& monitor);

}  // namespace orestat
