#pragma once

#include <string>
#include <utility>

#include "geostat/surface/solid.h"

namespace orestat {

/// The solids as 3DFACE entities, each on a layer of its name, in the plainest form of DXF. Mine
/// software takes that as a wireframe, whereas GDAL's driver writes polygons as flat hatches.
std::string dxfOf(const std::vector<std::pair<std::string, Solid>>& solids);

}  // namespace orestat
