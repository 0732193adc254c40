#include "geostat/blocks/sub_blocks.h"

#include "geostat/blocks/coverage.h"

namespace orestat {
namespace {

void quarter(const Box& box, std::size_t parent, const Polygon& orebody, int halvings,
             const std::function<void(const SubBlock&)>& visit) {
  const Polygon inside = orebody.clipped(box);
  const double fraction = shareOfBox(inside, box);
  if (fraction == 0) return;
  if (fraction == 1 || halvings == 0) {
    visit({box, parent, fraction});
    return;
  }
  const Point middle = box.centre();
  for (const Box& part :
       {Box{{box.low.x, middle.y}, {middle.x, box.high.y}}, Box{middle, box.high},
        Box{box.low, middle}, Box{{middle.x, box.low.y}, {box.high.x, middle.y}}}) {
    quarter(part, parent, inside, halvings - 1, visit);
  }
}

}  // namespace

int halvingsFor(const Grid& grid, const Polygon& orebody, double limit) {
  const double whole =
      std::max(grid.cellWidth, grid.cellHeight) * orebody.perimeter() / (4 * orebody.area());
  return static_cast<int>(std::max(0.0, std::ceil(std::log2(whole / limit) - 1e-12)));
}

void forEachSubBlock(const Grid& grid, const Polygon& orebody, int halvings, Monitor& monitor,
                     const std::function<void(const SubBlock&)>& visit) {
  for (std::size_t row = 0; row < grid.rows; ++row) {
    monitor.progress(share(row, grid.rows));
    const Polygon band =
        orebody.clipped({grid.at(0, real(row + 1)), grid.at(real(grid.columns), real(row))});
    const std::vector<double> shares = coverageOfRows(grid, row, 1, band);
    for (std::size_t column = 0; column < grid.columns; ++column) {
      monitor.stopIfCancelled();
      const std::size_t cell = row * grid.columns + column;
      if (shares[column] == 1) {
        visit({grid.cell(cell), cell, 1});
      } else if (shares[column] > 0) {
        quarter(grid.cell(cell), cell, band, halvings, visit);
      }
    }
  }
}

}  // namespace orestat
