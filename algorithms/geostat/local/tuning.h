#pragma once

#include "geostat/local/inverse_distance.h"
#include "geostat/validate/cross_validation.h"

// What cross-validation can choose for the estimators that have a local distribution.
namespace orestat {

struct PowerSweep {
  /// Each power tried, and its root mean square error.
  std::vector<Point> errors;
  double best = 2;
};

PowerSweep sweepPowers(const SharedSamples& samples, InverseDistanceOptions options,
                       const SearchOptions& search, Monitor& monitor);

/// From an estimator that has the bands of LocalDistribution. Each left-out sample counts by its
/// weight in `declustered`, since blocks lie evenly where samples do not.
std::shared_ptr<const Calibration> calibrate(const DomainPlan& plan, const Samples& declustered,
                                             Monitor& monitor);

}  // namespace orestat
