#pragma once

#include "io/layer.h"
#include "processing/framework/algorithm.h"

// Area x thickness is a volume only if both share a unit, and the thickness is square to the area.
namespace orestat {

/// The columns in which `intercepts` records the attitude behind its true thickness.
inline constexpr auto kOreDipColumn = "ore_dip";
inline constexpr auto kOreDipDirectionColumn = "ore_dipdir";
/// The column in which `projecttosection` records its plane.
inline constexpr auto kPlaneColumn = "plane";

/// The parameters that go with any thickness.
Parameters thicknessParameters();

/// What the input's own thicknesses must be multiplied by. Warns unless it is 1.
double thicknessFactor(const Frame& frame, Monitor& monitor);

/// Warns if `field` is the true thickness of intercepts that do not lie on the orebody's plane.
void warnIfOblique(const Layer& samples, const std::string& field, Monitor& monitor);

}  // namespace orestat
