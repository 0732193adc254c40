#pragma once

#include <functional>

#include "geostat/estimate/inspection.h"
#include "io/metadata.h"

class QgsMapLayer;

namespace orestat {

/// Finds again what a result was estimated with. It may run on any thread.
using Replanning = std::function<std::shared_ptr<const Inspection>(Monitor&)>;

/// A deposit model holds its own samples. For any other result this opens the layers that the
/// recipe in its metadata names, and throws an Error if it has none or they cannot be found.
Replanning replanningOf(const QgsMapLayer& result, Metadata metadata);

}  // namespace orestat
