#pragma once

#include "geostat/resources/resource_options.h"
#include "processing/inputs/study.h"

namespace orestat {

/// Where BOUNDARY holds an outline for each lens or seam, gives each group its own, so that none
/// fills the others'. An outline is a group's by its name, or else by the samples inside it.
void giveOutlines(Run& run, const Study& study, std::vector<SampleGroup>& groups);

}  // namespace orestat
