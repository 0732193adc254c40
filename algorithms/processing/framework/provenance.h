#pragma once

#include "processing/framework/algorithm.h"
#include "processing/framework/inputs.h"
#include "ui/report/report.h"

namespace orestat {

/// The product, the parameters and the command that repeats the run; no log yet.
/// `destinations` maps output parameters to files.
Provenance provenanceOf(const Algorithm& algorithm, const Inputs& inputs,
                        const std::map<std::string, std::string>& destinations);

}  // namespace orestat
