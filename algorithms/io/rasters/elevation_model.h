#pragma once

#include "io/rasters/raster.h"

namespace orestat {

/// A raster's first band, read at points of any CRS.
class ElevationModel {
 public:
  /// Where either CRS is unknown, the coordinates are used as they are.
  ElevationModel(Raster raster, const Crs& ofPoints);

  [[nodiscard]] const Placement& placement() const { return raster_.placement(); }
  /// Linear between the four cells around the point, of those that have a value. kNoValue outside
  /// the raster and in a void.
  [[nodiscard]] double valueAt(Point point) const;

 private:
  Raster raster_;
  Reprojection intoRaster_;
};

}  // namespace orestat
