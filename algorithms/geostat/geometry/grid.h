#pragma once

#include <cstddef>

#include "geostat/geometry/point.h"

namespace orestat {

/// Cells in rows from the top down, as in a raster.
struct Grid {
  Point lowerLeft;
  double cellWidth = 1;
  double cellHeight = 1;
  std::size_t columns = 0;
  std::size_t rows = 0;

  /// Starts at the extent's lower-left corner and grows to whole cells. Refuses a huge grid.
  static Grid covering(const Box& extent, double cellWidth, double cellHeight);

  [[nodiscard]] std::size_t cells() const { return columns * rows; }
  [[nodiscard]] double cellArea() const { return cellWidth * cellHeight; }
  [[nodiscard]] Box extent() const { return {lowerLeft, at(real(columns), 0)}; }
  /// The place `column` cells from the left edge and `row` cells from the top one.
  [[nodiscard]] Point at(double column, double row) const {
    return lowerLeft + Point{column * cellWidth, (real(rows) - row) * cellHeight};
  }
  [[nodiscard]] Point centre(std::size_t column, std::size_t row) const {
    return at(real(column) + 0.5, real(row) + 0.5);
  }
  [[nodiscard]] Point centre(std::size_t index) const {
    return centre(index % columns, index / columns);
  }
  [[nodiscard]] Box cell(std::size_t index) const {
    const std::size_t column = index % columns;
    const std::size_t row = index / columns;
    return {at(real(column), real(row + 1)), at(real(column + 1), real(row))};
  }
};

/// The smallest box around `box` whose edges are multiples of the cell size.
Box snapOutwards(const Box& box, double cellWidth, double cellHeight);

}  // namespace orestat
