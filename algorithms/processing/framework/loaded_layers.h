#pragma once

#include "io/destinations/location.h"

class QgsProcessingContext;
class QString;

// Layers that are open on a file or table while an output replaces it.
namespace orestat {

/// Throws an Error if such a layer has edits that are not saved.
void requireNotEdited(const Location& output, QgsProcessingContext& context);

/// QGIS hands back a layer that is open, and would show what the file held before. This makes
/// each such layer, in the project or in the context, read the new output.
void reloadLayersOf(const Location& output, QgsProcessingContext& context);

/// QGIS looks for a way from a GeoPackage's undefined plane to the project's CRS, and complains
/// that there is none. This opens such a layer in the context, with no CRS, before QGIS loads it.
void openWithoutUndefinedCrs(const QString& id, QgsProcessingContext& context);

}  // namespace orestat
