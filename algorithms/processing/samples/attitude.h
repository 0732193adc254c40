#pragma once

#include "geostat/geometry/space.h"
#include "processing/framework/inputs.h"
#include "processing/inputs/parameters.h"

namespace orestat {

inline constexpr auto kDip =
    P{P::kNumber, "DIP", Tr("Orebody dip"), Tr("Degrees from the horizontal.")}
        .atLeast(0)
        .atMost(90)
        .optional();
inline constexpr auto kDipDirection = P{P::kNumber, "DIP_DIRECTION", Tr("Orebody dip direction"),
                                        Tr("The azimuth towards which it dips.")}
                                          .atLeast(0)
                                          .atMost(360)
                                          .optional();

/// A plane through the origin; nothing when neither parameter is set.
inline std::optional<Plane> readAttitude(const Inputs& inputs) {
  if (!inputs.has(kDip) && !inputs.has(kDipDirection)) return std::nullopt;
  const double dip = inputs.number(kDip);
  return Plane{
      {}, dip, dip == 0 && !inputs.has(kDipDirection) ? 180 : inputs.number(kDipDirection)};
}

}  // namespace orestat
