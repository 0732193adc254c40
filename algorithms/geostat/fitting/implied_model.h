#pragma once

#include "geostat/gaussian/anamorphosis.h"
#include "geostat/inference/variogram_summary.h"

namespace orestat {

// A variogram of normal scores implies one of the grades, through the anamorphosis. Measured
// directly, the grades' variogram follows a few extreme pairs, and is too steep at short distances
// wherever infill holes crowd the rich, erratic ground.

/// The grades' variogram at a distance along the major axis. With `levelsOff` it never rises above
/// the samples' variance, as methods that take that variance for the sill need.
double impliedGamma(const VariogramSummary& scores, const Anamorphosis& anamorphosis,
                    double distance, bool levelsOff);

/// A model of at most three structures that follows a variogram along its major axis out to
/// `reach`.
VariogramModel modelFollowing(const std::function<double(double distance)>& gammaAt,
                              Anisotropy anisotropy, double reach);

/// The range of the spherical model that rises as fast as this one does across its major axis.
/// Unlike the range itself, it does not depend on which shape the fit happened to choose.
double effectiveRange(const VariogramModel& model);

/// The other way: a model of the scores, with a sill of 1, that has the grades' shapes and ranges.
/// A structure without a sill becomes a spherical one that is longer than `size`.
VariogramModel impliedScoreModel(VariogramModel grades, const Anamorphosis& anamorphosis,
                                 double size);

}  // namespace orestat
