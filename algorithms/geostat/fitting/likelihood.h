#pragma once

#include "geostat/samples/samples.h"
#include "geostat/variogram/model.h"

namespace orestat {

/// The model, with a sill of 1, whose nugget and scale of ranges make the normal scores most
/// likely. Infill holes drilled around high assays inflate a variogram's first lags, since those
/// assays were partly luck; the likelihood is not misled by where the holes were put.
VariogramModel refinedByLikelihood(const Samples& scores, const VariogramModel& model,
                                   Monitor& monitor);

}  // namespace orestat
