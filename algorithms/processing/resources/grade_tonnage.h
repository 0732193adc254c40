#pragma once

#include "geostat/counting/tonnage_curve.h"
#include "processing/framework/run.h"

namespace orestat {

/// What `gradetonnage` counts with these inputs, at close cutoffs across the grades.
TonnageCurve countCurve(Run& run);

}  // namespace orestat
