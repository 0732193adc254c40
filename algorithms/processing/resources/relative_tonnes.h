#pragma once

#include <optional>

#include "geostat/base/monitor.h"
#include "geostat/base/text.h"

namespace orestat {

/// For whoever counts a resource later, and never saw the warning of its own run. The thickness and
/// the density are empty where each block has its own.
inline void warnOfRelativeTonnes(std::optional<double> thickness, std::optional<double> density,
                                 Monitor& monitor) {
  if (density == 1.0) {
    monitor.caution(
        {i18n("The resource was estimated with a density of 1, so its tonnes are only relative. "
              "Estimate it again with the rock's density."),
         "", 1});
  } else if (thickness == 1.0) {
    monitor.info(i18n("The resource was estimated with a thickness of 1."));
  }
}

}  // namespace orestat
