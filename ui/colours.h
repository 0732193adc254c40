#pragma once

#include <cstdint>
#include <string>

// Every colour here is safe for colour-blind readers.
namespace orestat {

/// 0xRRGGBB
using Colour = std::uint32_t;

/// Each rises evenly in lightness, so it also prints in grey. Only that of a change is palest in
/// its middle, at 0.
enum class Ramp { kGrade, kVariance, kProbability, kChange };

/// `position` runs from 0 to 1.
Colour colourOn(Ramp ramp, double position);
/// The ramp that suits a band or column with this name.
Ramp rampFor(const std::string& band);
/// Okabe and Ito's palette.
Colour seriesColour(std::size_t index);
/// Of measured, indicated, inferred or unclassified ground, by its number.
Colour classColour(int resourceClass);
/// The series that has the colour of measured, indicated or inferred ground.
std::size_t seriesOfClass(int resourceClass);
std::string hexOf(Colour colour);

}  // namespace orestat
