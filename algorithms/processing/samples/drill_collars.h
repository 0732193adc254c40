#pragma once

#include "geostat/drillholes/database.h"
#include "processing/samples/drill_columns.h"

// Where the holes are.
namespace orestat {

inline constexpr auto kCollars =
    P{P::kTable, "COLLARS", Tr("Collars"),
      Tr("A layer or file with each hole's id and coordinates. Leave it empty if the assays carry "
         "their own coordinates.")}
        .optional();

/// The places in a table's rows, on a map whose Y runs north and whose lengths are the holes'.
struct Site {
  std::vector<Point3> places;
  /// None for a mine grid.
  Crs crs;
  Point middle;
  std::string eastingHeader;
  /// The table is in degrees, or on a grid with turned axes, and has been moved to a UTM zone.
  bool wasMoved = false;
};

/// `table` is the parameter that gave `source`.
Site readSite(Run& run, const DrillColumns& source, const Parameter& table, const Crs& labelled);

/// Gives the collars, one for each row, their depths, if one column plainly holds them.
void readHoleDepths(const DrillColumns& source, std::vector<DrillTables::Collar>& collars);

/// Depths are true lengths, so a hole that is not vertical cannot be drawn on a stretched map.
void requireTrueScale(const Crs& crs, const std::vector<Hole>& holes);

}  // namespace orestat
