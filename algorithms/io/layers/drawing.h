#pragma once

#include <string>
#include <vector>

#include "geostat/geometry/space.h"

namespace orestat {

/// Closed lines with a label, for CAD and mine planning.
struct DrawnOutline {
  std::string layer;
  /// The first point of each is not repeated at its end.
  std::vector<std::vector<Point3>> rings;
  std::string label;
  Point3 labelAt;
};

/// The text of a DXF file of closed polylines, written by GDAL. `unit` is "m", "ft" or empty.
std::string dxfOf(const std::vector<DrawnOutline>& outlines, double labelHeight,
                  const std::string& unit);

}  // namespace orestat
