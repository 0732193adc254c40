#pragma once

#include <functional>

#include "geostat/estimate/inspection.h"
#include "io/metadata.h"

namespace orestat {

/// Follows a result's recipe as far as its first block. It may run on any thread.
using Replanning = std::function<std::shared_ptr<const Inspection>(Monitor&)>;

/// Opens the layers that the recipe in a result's metadata names. Throws an Error if it has none,
/// or if they cannot be found.
Replanning replanningOf(Metadata metadata);

}  // namespace orestat
