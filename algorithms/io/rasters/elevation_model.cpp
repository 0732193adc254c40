#include "io/rasters/elevation_model.h"

#include <qgscoordinatetransform.h>

namespace orestat {

ElevationModel::ElevationModel(Raster raster, const Crs& ofPoints) : raster_(std::move(raster)) {
  const Crs& own = placement().crs;
  if (!own.onEarth() || !ofPoints.onEarth() || own == ofPoints || placement().mislabelled()) return;
  intoRaster_ = Reprojection(QgsCoordinateTransform(ofPoints.qgis(), own.qgis(),
                                                    QgsCoordinateTransformContext()))
                    .neededOnlyIn({});
}

double ElevationModel::valueAt(Point point) const {
  const Point at = intoRaster_(point);
  if (!placement().bounds.contains(at)) return kNoValue;
  const Grid& grid = raster_.grid();
  const Point cells{(at.x - grid.lowerLeft.x) / grid.cellWidth - 0.5,
                    real(grid.rows) - (at.y - grid.lowerLeft.y) / grid.cellHeight - 0.5};
  double sum = 0;
  double total = 0;
  for (const double column : {std::floor(cells.x), std::floor(cells.x) + 1}) {
    for (const double row : {std::floor(cells.y), std::floor(cells.y) + 1}) {
      const double value = raster_.valueAt(grid.at(column + 0.5, row + 0.5));
      if (std::isnan(value)) continue;
      const double weight = (1 - std::abs(cells.x - column)) * (1 - std::abs(cells.y - row));
      sum += weight * value;
      total += weight;
    }
  }
  return total > 1e-6 ? sum / total : kNoValue;
}

}  // namespace orestat
