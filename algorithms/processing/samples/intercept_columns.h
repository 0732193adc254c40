#pragma once

// The columns in which `intercepts` leaves what `projecttosection` needs for a true thickness.
namespace orestat {

inline constexpr auto kThicknessColumn = "thickness";
inline constexpr auto kAccumulationColumn = "accumulation";
inline constexpr auto kHoleAzimuthColumn = "hole_azi";
/// Positive downwards.
inline constexpr auto kHoleDipColumn = "hole_dip";

}  // namespace orestat
