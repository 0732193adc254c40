#pragma once

#include <string>

#include "geostat/base/text.h"
#include "geostat/variogram/model.h"

namespace orestat {

/// A warning for a model that levels off far above the samples' variance; empty for any other.
/// Least squares gives such a model when the last lags of one direction still rise.
inline std::string highSillWarning(const VariogramModel& model, double variance) {
  constexpr double kHighest = 1.5;
  if (!model.hasSill() || !(variance > 0) || !(model.sill() > kHighest * variance)) return {};
  return i18n(
      "The sill, %1, is far above the samples' variance, %2, so the model overstates the error far "
      "from the holes. Unless the grades have a trend, leave out the last lags, or fit all "
      "directions together.",
      formatNumber(model.sill(), 3), formatNumber(variance, 3));
}

}  // namespace orestat
