#pragma once

#include <array>

#include "io/layers/layer.h"

namespace orestat {

/// How to read a layer of QGIS's that is just a text file. QGIS may have misread the file (007 as
/// 7, or its encoding), so the file is read in the layer's place unless the user has set how.
struct TextLayer {
  /// Nothing if the layer is not a text file. `whole` is false for a selection.
  static std::optional<TextLayer> of(const QgsVectorLayer& layer, bool whole);

  /// Empty if the layer shows other rows or columns than the file has, and must itself be read.
  std::string path;
  /// The layer with its own settings and every column as text. Nothing if the file serves.
  std::optional<Layer> asSet{};
  /// The columns that hold the x, y and z of the layer's points; empty where it has none.
  std::array<std::string, 3> axes{};
};

/// Whether this is a file with an extension that importsamples reads.
bool isSheetFile(const std::string& path);

}  // namespace orestat
