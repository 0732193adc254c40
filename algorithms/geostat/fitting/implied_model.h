#pragma once

#include "geostat/gaussian/anamorphosis.h"
#include "geostat/simulation/variogram_summary.h"

namespace orestat {

// A variogram of normal scores implies one of the grades, through the anamorphosis. Measured
// directly, the grades' variogram follows a few extreme pairs, and is too steep at short distances
// wherever infill holes crowd the rich, erratic ground.

/// The grades' variogram, in at most three structures that follow it out to `reach`. With
/// `levelsOff` it never rises above the samples' variance, as methods that take that variance for
/// the sill need.
VariogramModel impliedGradeModel(const VariogramSummary& scores, const Anamorphosis& anamorphosis,
                                 double reach, bool levelsOff);

/// The other way: a model of the scores, with a sill of 1, that has the grades' shapes and ranges.
/// A structure without a sill becomes a spherical one that is longer than `size`.
VariogramModel impliedScoreModel(VariogramModel grades, const Anamorphosis& anamorphosis,
                                 double size);

}  // namespace orestat
