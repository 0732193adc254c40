#pragma once

#include "geostat/search/search_options.h"
#include "geostat/variogram/model.h"

namespace orestat {

/// The search, cut into sectors if a cluster would otherwise be spread over the map. Far from a
/// tight cluster, the nearest samples can nearly all lie in it, and their mean is then the
/// cluster's. That shows as a kriged mean far from the nearest-sample mean of the same ground.
/// A search that already has quotas, or takes all samples, is left alone. The samples are tidy.
SearchOptions guardedAgainstClusters(const SharedSamples& samples, const VariogramModel& model,
                                     SearchOptions search, Monitor& monitor);

}  // namespace orestat
