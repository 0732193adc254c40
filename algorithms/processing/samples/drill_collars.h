#pragma once

#include "geostat/drillholes/dip_convention.h"
#include "processing/samples/drill_columns.h"

// Where the holes are: the tables of collars and surveys.
namespace orestat {

inline constexpr auto kCollars = P{P::kTable, "COLLARS", Tr("Collars"),
                                   Tr("A layer or file with each hole's id and coordinates.")};
inline constexpr auto kSurveys =
    P{P::kTable, "SURVEYS", Tr("Surveys"),
      Tr("Hole id, depth, azimuth and dip. Without it, holes follow the "
         "collars' azimuth and dip, or are vertical.")}
        .optional();
inline constexpr auto kDipSign =
    P{P::kChoice, "DIP_SIGN", Tr("Dip convention"), Tr("Detect takes most holes to point down.")}
        .among(Tr("Detect|Negative is down|Positive is down|From the vertical (0 is down)"))
        .advanced();
inline constexpr auto kDepthField = columnNamed("DEPTH_FIELD", Tr("Survey depth column"));
inline constexpr auto kAzimuthField = columnNamed("AZIMUTH_FIELD", Tr("Azimuth column"));
inline constexpr auto kDipField = columnNamed("DIP_FIELD", Tr("Dip column"));

/// Dips keep the signs that they were written with.
std::vector<DrillTables::Collar> readCollars(Run& run, const DrillColumns& source);
std::vector<std::pair<std::string, Station>> readSurveys(Run& run, const DrillColumns& source);

/// Gives the collars their depths, if one column plainly holds them.
void readHoleDepths(const DrillColumns& source, std::vector<DrillTables::Collar>& collars);

/// None for a mine grid.
Crs crsOfCollars(Run& run, const std::vector<DrillTables::Collar>& rows, Crs labelled);

/// Depths are true lengths, so a hole that is not vertical cannot be drawn on a stretched map.
void requireTrueScale(const Crs& crs, const std::vector<Hole>& holes);

}  // namespace orestat
