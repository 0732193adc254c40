#pragma once

#include "io/coordinates/crs.h"

// What a CRS says of the coordinates in it: where they may lie, and which way they run.
namespace orestat {

/// By QGIS's default transformation.
Reprojection reprojectionBetween(const Crs& from, const Crs& to);

/// How many degrees a point lies outside the CRS's area of use: 0 inside it or if it has none, and
/// infinite if the point is nowhere on the globe.
double degreesOutside(const Crs& crs, Point point);
/// The point lies far outside the area of use, and inside it once X and Y change places.
bool seemsSwapped(const Crs& crs, Point point);

/// As in South Africa's and Krovak's grids, whose coordinates grow to the west and the south.
bool hasTurnedAxes(const Crs& crs);
/// The direction of true north, in degrees clockwise from the map's Y axis. 0 on a mine grid.
double trueNorthAt(const Crs& crs, Point point);

/// The UTM zone on WGS 84 that holds a point of a CRS on the Earth.
Crs utmZoneAround(const Crs& crs, Point point);
/// 0 unless the CRS is a UTM zone, on any datum.
int utmZoneOf(const Crs& crs);
/// The same datum and hemisphere, in another zone.
Crs inUtmZone(const Crs& crs, int zone);

}  // namespace orestat
