#pragma once

#include "geostat/counting/count.h"

namespace orestat {

/// Counts one of the model's realisations, the first being 0. The blocks keep the classes that all
/// the realisations give them.
Count countRealisation(const DepositModel& model, const Selection& selection,
                       std::size_t realisation, Monitor& monitor, const CountOutputs& outputs = {});

}  // namespace orestat
