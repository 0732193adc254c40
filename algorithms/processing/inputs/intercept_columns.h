#pragma once

#include "processing/inputs/thickness.h"

// The columns in which `intercepts` and `projecttosection` leave what later steps need.
namespace orestat {

inline constexpr auto kThicknessColumn = "thickness";
inline constexpr auto kTrueThicknessColumn = "true_thickness";
inline constexpr auto kAccumulationColumn = "accumulation";
inline constexpr auto kPartialColumn = "partial";
inline constexpr auto kCoverColumn = "cover";
inline constexpr auto kWasteColumn = "waste";
inline constexpr auto kBodyColumn = "body";
inline constexpr auto kHoleAzimuthColumn = "hole_azi";
/// Positive downwards.
inline constexpr auto kHoleDipColumn = "hole_dip";

}  // namespace orestat
