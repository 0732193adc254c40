#pragma once

#include "processing/framework/inputs.h"

// A section or a mine grid has no CRS to give its unit, so the unit travels in its metadata.
namespace orestat {

/// The metres in the unit of the coordinates.
inline constexpr auto kRecordedLengthUnit = "metres_per_unit";
/// The metres in the unit of an estimated thickness.
inline constexpr auto kRecordedThicknessUnit = "thickness_metres_per_unit";

/// What the inputs without a CRS record under one of those keys. Throws an Error if they disagree
/// on the unit of their coordinates.
std::optional<double> recordedUnit(const Inputs& inputs, const char* key);

}  // namespace orestat
