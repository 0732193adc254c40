#pragma once

#include "processing/framework/parameter.h"

class QgsProcessingParameterDefinition;

namespace orestat {

/// `algorithm` is the id of the one that declares it. The caller owns the result.
QgsProcessingParameterDefinition* newDefinition(const Parameter& parameter, const char* algorithm);

}  // namespace orestat
