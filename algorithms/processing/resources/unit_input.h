#pragma once

#include "geostat/deposit/units.h"
#include "processing/framework/run.h"
#include "processing/inputs/length_units.h"
#include "processing/inputs/parameters.h"
#include "processing/inputs/thickness.h"

namespace orestat {

inline constexpr auto kThickness = P{P::kNumber, "THICKNESS", Tr("Thickness"),
                                     Tr("Of every block, in the unit of length. Empty: the "
                                        "estimated thickness if there is one, else 1.")}
                                       .positive()
                                       .optional();
inline constexpr auto kDensity =
    P{P::kNumber, "DENSITY", Tr("Density (t/m³)"),
      Tr("Tonnes for each cubic metre, also where lengths are in feet.")}
        .byDefault(1)
        .positive();
inline constexpr auto kGradeUnit =
    P{P::kChoice, "GRADE_UNIT", Tr("Grade unit"),
      Tr("Of the grades and the cutoffs. At %, a unit that the grade names or records is used.")}
        .among(Tr("%|g/t|ppm|ppb|oz/ton"));
inline constexpr auto kMetalUnit =
    P{P::kChoice, "METAL_UNIT", Tr("Metal unit"), Tr("Ounces are troy ounces.")}.among(
        Tr("Tonnes|Kilograms|Ounces"));

/// Logs them, and warns where they cannot be right.
Units readUnits(Run& run, const Frame& frame);
void requirePlausibleDensity(double density);

/// THICKNESS in the frame's unit of length; 1 without it.
double readThickness(Run& run, const Frame& frame);

}  // namespace orestat
