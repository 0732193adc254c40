#pragma once

#include "geostat/counting/tonnage_curve.h"
#include "processing/framework/run.h"

namespace orestat {

struct BlockCurve {
  TonnageCurve curve;
  /// Much of the estimate lies outside the drilled ground.
  bool isMuchUndrilled = false;
};

/// What `gradetonnage` counts from the run's parameters, at close cutoffs and at its CUTOFFS.
BlockCurve countCurve(Run& run);

}  // namespace orestat
