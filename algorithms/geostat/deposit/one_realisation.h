#pragma once

#include "geostat/deposit/deposit_model.h"

namespace orestat {

/// A model of one of the realisations, the first being 0. It reads the same store. Throws an Error
/// if the model has no such realisation.
DepositModel realisationOf(const DepositModel& model, std::size_t realisation);

}  // namespace orestat
