#pragma once

#include "geostat/fitting/auto_fit.h"

namespace orestat {

/// A linear model of coregionalisation for all the variables of `samples`, with the structures
/// of the first one's fit. Every sill matrix is positive semi-definite.
VariogramModel fitCoregionalisation(const Samples& samples, const AutoFit& first,
                                    const LagWeighting& weighting, Monitor& monitor);

}  // namespace orestat
