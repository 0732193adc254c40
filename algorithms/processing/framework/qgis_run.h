#pragma once

#include <QVariantMap>

#include "processing/framework/algorithm.h"
#include "processing/framework/inputs.h"

class QgsProcessingAlgorithm;
class QgsProcessingContext;
class QgsProcessingFeedback;

namespace orestat {

/// Runs an adapter, puts its outputs in place, and returns Processing's results.
QVariantMap runInQgis(const Algorithm& algorithm, const QgsProcessingAlgorithm& definitions,
                      Inputs inputs, const QVariantMap& given, QgsProcessingContext& context,
                      QgsProcessingFeedback& feedback);

}  // namespace orestat
