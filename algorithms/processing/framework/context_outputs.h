#pragma once

#include "io/destinations/layer_output.h"
#include "io/destinations/location.h"

class QgsProcessingContext;
class QgsRemappingSinkDefinition;

// The outputs that need Processing's context.
namespace orestat {

/// A layer in memory, which the context keeps. `text` is TEMPORARY_OUTPUT or memory:name.
std::unique_ptr<LayerOutput> temporaryLayer(const QgsProcessingParameterDefinition& definition,
                                            QString text, QgsProcessingContext& context);

/// Rows for Processing's "Append to layer". They are added in one step, once the run has succeeded.
std::unique_ptr<LayerOutput> addedRows(Location location, const QgsRemappingSinkDefinition& mapping,
                                       QgsProcessingContext& context);

}  // namespace orestat
