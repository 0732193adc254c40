#pragma once

#include <QString>

#include "processing/framework/algorithm.h"

class QgsProcessingAlgorithm;
class QgsProcessingProvider;

namespace orestat {

/// `folder` is the plugin's. The caller owns the result. Copies that dialogs and models make of it
/// belong to `lasting`, which outlives the registered provider, so that disabling the plugin cannot
/// leave them pointing at freed memory.
QgsProcessingAlgorithm* newQgisAlgorithm(Algorithm algorithm, QString folder,
                                         QgsProcessingProvider* lasting);

}  // namespace orestat
