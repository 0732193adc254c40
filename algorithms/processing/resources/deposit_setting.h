#pragma once

#include "geostat/resources/resource_options.h"
#include "processing/inputs/study.h"

namespace orestat {

/// Finds where each body lies and what is known of the ground over it, from TOPOGRAPHY and from
/// what the intercepts record. It fills the options' setting and further variables, and gives the
/// samples their cover and waste if those are to be simulated.
void readSetting(Run& run, const Study& study, ResourceOptions& options, ResourceSamples& samples);

}  // namespace orestat
