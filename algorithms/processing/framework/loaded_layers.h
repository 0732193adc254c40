#pragma once

#include "io/destinations/location.h"

class QgsProcessingContext;

// Layers that are open on a file or table while an output replaces it.
namespace orestat {

/// Throws an Error if such a layer has edits that are not saved.
void requireNotEdited(const Location& output, QgsProcessingContext& context);

/// QGIS hands back a layer that is open, and would show what the file held before. This makes
/// each such layer, in the project or in the context, read the new output.
void reloadLayersOf(const Location& output, QgsProcessingContext& context);

}  // namespace orestat
