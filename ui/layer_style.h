#pragma once

#include <string>

class QgsProcessingLayerPostProcessorInterface;

namespace orestat {

struct LayerStyle {
  std::string title;
  /// The band or column to colour by. Empty: a raster's first band, and no colours for a layer.
  std::string attribute{};
};

/// Styles an output as it loads into a project, and records in its metadata how it was made.
/// The caller owns the result.
QgsProcessingLayerPostProcessorInterface* newLayerStyler(LayerStyle style, std::string history);

}  // namespace orestat
