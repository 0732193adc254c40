#pragma once

#include <memory>

#include "geostat/deposit/deposit_model.h"
#include "geostat/estimate/inspection.h"

// The ordinary kriging that checks a deposit model, and that the block inspector shows.
namespace orestat {

/// The samples with their thicknesses for values.
Samples thicknessesOf(Samples samples);

DomainPlan ordinaryKriging(const SharedSamples& samples, const VariogramModel& model,
                           const SearchOptions& search, bool withThickness, const Monitor& monitor);
/// Of the main grade, or of the thickness if there is none.
DomainPlan krigingOf(const DepositPart& part, const DepositVariables& variables,
                     const Monitor& monitor);

/// It needs the model's parts, but none of its blocks.
std::shared_ptr<Inspection> inspectionOf(const DepositModel& model, const Monitor& monitor);

}  // namespace orestat
