#pragma once

#include <qgsmaplayer.h>

#include "plugin/desktop/ask.h"
#include "processing/inputs/block_model.h"
#include "processing/interactive/result_reading.h"

namespace orestat {

/// A question about a raster or a layer of blocks, with any other values of the panel's parameters.
inline Question askOfResult(const QgsMapLayer& result, QVariantMap values = {},
                            decltype(&readInputs) read = readInputs) {
  values[result.inherits("QgsVectorLayer") ? kInputBlocks.name : kInputRaster.name] = result.id();
  return ask(panelParameters(), values, read);
}

/// Empty for a layer that cannot be read.
inline Metadata metadataOfResult(const QgsMapLayer& result) {
  try {
    return metadataOfResult(askOfResult(result).inputs);
  } catch (const Error&) {
    return {};  // the count will say what is wrong with it
  }
}

}  // namespace orestat
