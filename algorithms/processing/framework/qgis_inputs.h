#pragma once

#include <QVariantMap>

#include "processing/framework/algorithm.h"
#include "processing/framework/inputs.h"

class QgsProcessingContext;

namespace orestat {

/// Reads and checks the parameters, and opens their layers: call it on the context's own thread.
/// Unlike QGIS, it never lets a value that it cannot read fall back on the default.
Inputs readInputs(const Parameters& declared, const QVariantMap& given,
                  QgsProcessingContext& context);
/// The same for a dialog that is half filled in: whatever cannot be read is left out.
Inputs readValidInputs(const Parameters& declared, const QVariantMap& given,
                       QgsProcessingContext& context);

}  // namespace orestat
