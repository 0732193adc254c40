#pragma once

#include <span>

#include "geostat/base/monitor.h"
#include "geostat/geometry/grid.h"
#include "geostat/geometry/polygon.h"
#include "geostat/mining/cells.h"

namespace orestat {

/// The cells that shapes are made of. They need not be the blocks: they may be turned to the
/// direction of mining, and be of any size.
class Lattice {
 public:
  /// The grid's own cells.
  explicit Lattice(const Grid& grid);
  /// Covers the ground, with `margin` more cells all round. Its columns run along the azimuth, and
  /// one of its corners lies at `anchor`. Throws an Error if it would be huge.
  Lattice(const Polygon& ground, Point anchor, double azimuth, Point step, CellSize margin);

  [[nodiscard]] CellSize size() const { return size_; }
  [[nodiscard]] double cellArea() const { return step_.x * step_.y; }
  /// The place so many cells from the left edge and from the top one.
  [[nodiscard]] Point at(double column, double row) const;
  /// The reverse: a place's column as x, and its row as y.
  [[nodiscard]] Point cellsTo(Point place) const;

  /// The exact share of each cell that lies in the polygon.
  [[nodiscard]] Cells<double> sharesOf(const Polygon& polygon) const;
  /// For each map of the grid's cells, each lattice cell's mean of it by area. The maps have no
  /// value in the same places, and those are passed over. A cell that has no other gets 0.
  [[nodiscard]] std::vector<Cells<double>> meansOf(const Grid& grid,
                                                   std::span<const Cells<double>> maps,
                                                   const Monitor& monitor) const;

 private:
  Point topLeft_;
  /// A unit vector along the rows.
  Point right_{1, 0};
  Point step_;
  CellSize size_;
};

/// Whether an azimuth runs along the x or the y axis.
bool isUpright(double azimuth);

}  // namespace orestat
