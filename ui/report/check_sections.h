#pragma once

#include "geostat/validate/neighbourhood.h"
#include "geostat/validate/swath.h"
#include "ui/report/report.h"

namespace orestat {

void addSwath(Report& report, const Swath& swath, const std::string& field);

/// Slope, efficiency and negative weights against the sample count, with a line for each block
/// size.
void addNeighbourhoods(Report& report, const std::vector<std::vector<NeighbourhoodScore>>& bySize);

}  // namespace orestat
