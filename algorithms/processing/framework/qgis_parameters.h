#pragma once

#include "processing/framework/parameter.h"

class QgsProcessingParameterDefinition;

namespace orestat {

/// The caller owns the result.
QgsProcessingParameterDefinition* newDefinition(const Parameter& parameter);

}  // namespace orestat
