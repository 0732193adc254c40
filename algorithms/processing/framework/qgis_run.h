#pragma once

#include <QSet>
#include <QVariantMap>

#include "processing/framework/algorithm.h"
#include "processing/framework/inputs.h"

class QgsProcessingAlgorithm;
class QgsProcessingContext;
class QgsProcessingFeedback;

namespace orestat {

/// Runs an adapter, puts its outputs in place, and returns Processing's results. The outputs in
/// `readLater` are made even if `given` skips them, and the run fails if one cannot be.
QVariantMap runInQgis(const Algorithm& algorithm, const QgsProcessingAlgorithm& definitions,
                      Inputs inputs, const QVariantMap& given, const QSet<QString>& readLater,
                      QgsProcessingContext& context, QgsProcessingFeedback& feedback);

}  // namespace orestat
