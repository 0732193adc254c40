#pragma once

#include "geostat/drillholes/hole.h"

namespace orestat {

/// For each hole, whether it was drilled down from the ground's surface. One that starts flat or
/// upwards, shares a site with such a hole, or lies right under another collar, is underground.
std::vector<bool> collarsOnGround(const std::vector<Hole>& holes, double metresPerUnit);

}  // namespace orestat
