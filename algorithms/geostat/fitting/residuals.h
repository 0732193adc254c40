#pragma once

#include "geostat/kriging/equations.h"

namespace orestat {

/// The samples less their least-squares drift. The setup's model is not used.
Samples driftResiduals(const KrigingSetup& setup);

}  // namespace orestat
