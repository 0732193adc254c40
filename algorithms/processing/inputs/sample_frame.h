#pragma once

#include "io/tables/number_column.h"
#include "processing/framework/run.h"

namespace orestat {

/// Where the samples that count lie. Either field may be empty.
Placement placementOfSamples(const Layer& layer, const std::string& field,
                             const std::string& thicknessField, const NumberRules& rules,
                             const Monitor& monitor);

/// The plane in which INPUT's samples are measured.
Frame frameOfSamples(Run& run);

}  // namespace orestat
