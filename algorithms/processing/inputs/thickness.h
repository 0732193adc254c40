#pragma once

#include "processing/framework/run.h"

// Area x thickness is a volume only if both share a unit, and the thickness is square to the area.
namespace orestat {

/// The columns in which `intercepts` records the attitude behind its true thickness.
inline constexpr auto kOreDipColumn = "ore_dip";
inline constexpr auto kOreDipDirectionColumn = "ore_dipdir";
/// The column in which `projecttosection` records its plane.
inline constexpr auto kPlaneColumn = "plane";

/// The parameters that go with any thickness.
Parameters thicknessParameters();

/// What the thicknesses of THICKNESS_FIELD must be multiplied by, to be in the frame's unit of
/// length. Warns unless it is 1.
double thicknessFactor(const Frame& frame, Run& run);
/// The same for thicknesses whose unit nothing states, which is then the input's unit of length.
double factorOfInputsUnit(const Frame& frame, Run& run);

/// Warns if `field` is the true thickness of intercepts that do not lie on the orebody's plane.
void warnIfOblique(const Layer& samples, const std::string& field, Monitor& monitor);

}  // namespace orestat
