#pragma once

#include "geostat/resources/simulated_deposit.h"

namespace orestat {

/// The names of the variables that `placeDeposit` adds to a model, less any that an element has.
std::vector<std::string> placedVariables(const ResourceOptions& options);

/// Puts a simulated deposit in the world. What stands above the ground, or lies undrilled behind
/// barren holes, is taken out of the model and its tonnes become findings. Each block gains the
/// variables of `placedVariables`. No other block changes.
void placeDeposit(SimulatedDeposit& deposit, const ResourceOptions& options, Monitor& monitor);

}  // namespace orestat
