#pragma once

#include <memory>
#include <string>
#include <vector>

class QgsProcessingLayerPostProcessorInterface;

namespace orestat {

struct Inspection;

struct LayerStyle {
  std::string title;
  /// The band or column to colour by. Empty: a raster's first band, and no colours for a layer.
  std::string attribute{};
  /// The columns of numbers that the run made, which the attribute table shows rounded.
  std::vector<std::string> columns{};
  std::shared_ptr<const Inspection> inspection{};
};

/// Styles and names an output as it loads into a project, puts it under the samples, and records in
/// its metadata how it was made. The caller owns the result.
QgsProcessingLayerPostProcessorInterface* newLayerStyler(LayerStyle style, std::string history);

}  // namespace orestat
