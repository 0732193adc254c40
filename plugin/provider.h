#pragma once

#include <QString>

namespace orestat {

/// Adds the provider to the Processing registry, unless it is there. `folder` is the plugin's.
void addProvider(const QString& folder);
void removeProvider();

}  // namespace orestat
