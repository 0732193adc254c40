#include "geostat/geometry/grid.h"

#include "geostat/base/error.h"

namespace orestat {
namespace {

constexpr double kMaxCells = 2e9;
constexpr double kMaxColumns = 1e6;  // whole rows are buffered on their way to the writer

double cellsAcross(double span, double cellSize) {
  constexpr double kRoundOff = 1e-6;  // 0.3 / 0.1 is three cells, not four
  return std::max(1.0, std::ceil(span / cellSize - kRoundOff));
}

}  // namespace

Grid Grid::covering(const Box& extent, double cellWidth, double cellHeight) {
  if (!(cellWidth > 0 && cellHeight > 0 && std::isfinite(cellWidth * cellHeight))) {
    throw Error(i18n("The cell size is %1 x %2. Give a CELL_SIZE and CELL_HEIGHT above 0.",
                     cellWidth, cellHeight));
  }
  const double columns = cellsAcross(extent.width(), cellWidth);
  const double rows = cellsAcross(extent.height(), cellHeight);
  if (!(columns * rows <= kMaxCells && columns <= kMaxColumns)) {
    throw Error(
        i18n("The grid would have %1 x %2 cells; the limit is 2,000,000,000 cells and "
             "1,000,000 columns. Use a larger CELL_SIZE or a smaller EXTENT.",
             columns, rows));
  }
  return {extent.low, cellWidth, cellHeight, static_cast<std::size_t>(columns),
          static_cast<std::size_t>(rows)};
}

Box snapOutwards(const Box& box, double cellWidth, double cellHeight) {
  return {{std::floor(box.low.x / cellWidth) * cellWidth,
           std::floor(box.low.y / cellHeight) * cellHeight},
          {std::ceil(box.high.x / cellWidth) * cellWidth,
           std::ceil(box.high.y / cellHeight) * cellHeight}};
}

}  // namespace orestat
