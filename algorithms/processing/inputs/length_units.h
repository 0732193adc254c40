#pragma once

#include "processing/framework/run.h"

// The one account of the units of coordinates and of thicknesses.
namespace orestat {

/// Feet taken for metres give 35 times the tonnes, so no dialog hides it.
inline constexpr auto kLengthUnit = Parameter{Parameter::kChoice, "LENGTH_UNIT", Tr("Length unit"),
                                              Tr("Of the coordinates. Empty: the CRS's, or the one "
                                                 "recorded with a section, else metres.")}
                                        .among(Tr("Metres|Feet"))
                                        .byDefault(kNoValue)
                                        .optional();
inline constexpr auto kThicknessUnit =
    Parameter{Parameter::kChoice, "THICKNESS_UNIT", Tr("Thickness unit"),
              Tr("Empty: from the column's name, such as thick_ft, else the coordinates' unit.")}
        .among(Tr("Metres|Feet"))
        .byDefault(kNoValue)
        .optional()
        .advanced();

/// The two kinds of foot count as one.
inline bool sameUnit(double metres, double other) { return std::abs(metres / other - 1) <= 1e-4; }

/// The metres in the frame's unit: by its CRS, LENGTH_UNIT, or what the inputs record. Nothing if
/// none of them says. Throws an Error if LENGTH_UNIT contradicts the CRS.
std::optional<double> coordinateUnit(const Frame& frame, const Run& run);

/// The metres in the unit that the parameters give to every thickness, if they give one.
std::optional<double> givenThicknessUnit(const Frame& frame, const Run& run);

/// The metres in the unit that a column's name gives, among a layer's columns or a raster's bands.
std::optional<double> thicknessUnitNamedBy(const std::string& column,
                                           const std::vector<std::string>& columns);

/// What a thickness in the unit `metres` is multiplied by to be in the frame's unit, which is the
/// metre if it is not known. Says so unless it is 1.
double convertThickness(double metres, const Frame& frame, Run& run);

}  // namespace orestat
