#pragma once

#include "geostat/statistics/outliers.h"
#include "processing/framework/inputs.h"
#include "processing/inputs/parameters.h"

// What `capoutliers` and `estimateresource` share.
namespace orestat {

inline constexpr auto kNeighbours =
    P{P::kInteger, "NEIGHBOURS", Tr("Neighbours"),
      Tr("Krige-Hawkins judges each sample by this many around it.")}
        .byDefault(12)
        .atLeast(2)
        .atMost(1000)
        .advanced();
inline constexpr auto kLocalVariance =
    P{P::kChoice, "LOCAL_VARIANCE", Tr("Krige-Hawkins variance"),
      Tr("A single neighbourhood's variance is erratic, and flags more samples.")}
        .among(Tr("Mean of all neighbourhoods|Each neighbourhood's own"))
        .advanced();
inline constexpr auto kPercentile =
    P{P::kNumber, "PERCENTILE", Tr("Percentile"), Tr("For the percentile method.")}
        .byDefault(99)
        .positive()
        .atMost(100);
inline constexpr auto kCap =
    P{P::kNumber, "CAP", Tr("Cap"), Tr("The grade, for the fixed method.")}.optional();

inline CapOptions capOptions(const Inputs& inputs, CapMethod method) {
  if (inputs.has(kCap) && method != CapMethod::kFixed)
    throw Error(i18n("CAP is set, but the method is not Fixed. Choose Fixed, or leave CAP empty."));
  // A dialog always gives the default.
  if (inputs.number(kPercentile) != kPercentile.defaultNumber && method != CapMethod::kPercentile) {
    throw Error(
        i18n("PERCENTILE is set, but the method is not Percentile. Choose Percentile, or leave "
             "PERCENTILE at 99."));
  }
  return {method, inputs.count(kNeighbours), inputs.flag(kLocalVariance),
          inputs.number(kPercentile), inputs.optionalNumber(kCap)};
}

}  // namespace orestat
