#pragma once

#include "processing/framework/run.h"

namespace orestat {

/// The plane in which INPUT's samples are measured.
Frame frameOfSamples(Run& run);

}  // namespace orestat
