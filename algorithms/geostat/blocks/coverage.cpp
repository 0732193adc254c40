#include "geostat/blocks/coverage.h"

namespace orestat {
namespace {

struct Window {
  std::size_t left;
  std::size_t right;
  std::size_t top;
  std::size_t bottom;
};

/// Halves the window until it is wholly in, wholly out, or one cell, so the work follows the
/// length of the boundary and not the area.
template <typename Fill>
void cover(const Grid& grid, const Window& window, const Polygon& polygon, const Fill& fill) {
  const Box box{grid.at(real(window.left), real(window.bottom)),
                grid.at(real(window.right), real(window.top))};
  const Polygon inside = polygon.clipped(box);
  const std::size_t columns = window.right - window.left;
  const std::size_t rows = window.bottom - window.top;
  const double part = shareOfBox(inside, box);
  if (inside.empty()) return;
  if (columns * rows == 1 || (part == 1 && box.area() - inside.area() < 1e-6 * grid.cellArea())) {
    for (std::size_t row = window.top; row < window.bottom && part > 0; ++row)
      fill(row * grid.columns + window.left, columns, part);
    return;
  }
  Window first = window;
  Window second = window;
  if (columns > rows) {
    first.right = second.left = window.left + columns / 2;
  } else {
    first.bottom = second.top = window.top + rows / 2;
  }
  cover(grid, first, inside, fill);
  cover(grid, second, inside, fill);
}

}  // namespace

double shareOfBox(const Polygon& clipped, const Box& box) {
  const double part = clipped.area() / box.area();
  return part < 1e-8 ? 0 : part > 1 - 1e-8 ? 1 : part;
}

std::vector<double> coverageOfRows(const Grid& grid, std::size_t firstRow, std::size_t rows,
                                   const Polygon& polygon) {
  std::vector<double> shares(rows * grid.columns, 0.0);
  cover(grid, {0, grid.columns, firstRow, firstRow + rows}, polygon,
        [&](std::size_t first, std::size_t cells, double share) {
          std::fill_n(&shares[first - firstRow * grid.columns], cells, share);
        });
  return shares;
}

void forEachCoveredCell(const Grid& grid, const Polygon& polygon,
                        const std::function<void(std::size_t, double)>& visit) {
  cover(grid, {0, grid.columns, 0, grid.rows}, polygon,
        [&](std::size_t first, std::size_t cells, double share) {
          for (std::size_t cell = first; cell < first + cells; ++cell) visit(cell, share);
        });
}

}  // namespace orestat
