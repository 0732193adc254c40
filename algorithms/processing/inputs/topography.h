#pragma once

#include "geostat/geometry/space.h"
#include "io/rasters/elevation_model.h"
#include "processing/framework/run.h"

namespace orestat {

inline constexpr auto kTopography =
    Parameter{Parameter::kRaster, "TOPOGRAPHY", Tr("Topography"),
              Tr("A raster of the ground's elevation. Nothing above it is counted, and each block "
                 "gets a depth.")}
        .optional();

/// The ground of TOPOGRAPHY, in the world's coordinates and unit.
class Topography {
 public:
  /// `collars` are those on the ground, if any are known. They tell the raster's unit, and a
  /// warning says if it lies above or below them.
  Topography(Run& run, const Crs& world, const std::vector<Point3>& collars);

  [[nodiscard]] const std::string& name() const { return model_.placement().name; }
  /// kNoValue beyond the raster and in its voids.
  [[nodiscard]] double elevationAt(Point place) const { return factor_ * model_.valueAt(place); }

 private:
  ElevationModel model_;
  double factor_ = 1;
};

}  // namespace orestat
