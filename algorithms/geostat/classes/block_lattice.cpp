#include "geostat/classes/block_lattice.h"

#include "geostat/base/parallel.h"

namespace orestat {
namespace {

/// The block with as much of the area in smaller blocks as in larger ones.
Box usualBlock(std::span<const Box> blocks, const Monitor& monitor) {
  std::vector<Box> bySize(blocks.begin(), blocks.end());
  sortOrCancel(bySize, monitor, [](const Box& a, const Box& b) {
    return a.area() < b.area() || (a.area() == b.area() && a.low < b.low);
  });
  double left = 0;
  for (const Box& block : bySize) left += block.area() / 2;
  for (const Box& block : bySize) {
    left -= block.area();
    if (left <= 0) return block;
  }
  return bySize.back();
}

Grid gridFor(std::span<const Box> blocks, const Monitor& monitor) {
  const Box usual = usualBlock(blocks, monitor);
  Box bounds;
  for (const Box& block : blocks) bounds.include(block);
  const Box around = snapOutwards({bounds.low - usual.low, bounds.high - usual.low}, usual.width(),
                                  usual.height());
  const Grid grid = Grid::covering({around.low + usual.low, around.high + usual.low}, usual.width(),
                                   usual.height());
  requireClassesFit(grid);
  return grid;
}

/// kNoValue at the cells that are not wanted.
std::vector<double> spacingsOfCells(const Grid& grid, const std::vector<bool>& wanted,
                                    const HoleSpacing& holes, Monitor& monitor) {
  std::vector<double> spacings(grid.cells(), kNoValue);
  parallelChunks(grid.cells(), 4096, monitor, [&](std::size_t begin, std::size_t end) {
    for (std::size_t cell = begin; cell < end; ++cell) {
      if (wanted[cell]) spacings[cell] = holes.spacingAt(grid.centre(cell));
    }
  });
  return spacings;
}

}  // namespace

void requireClassesFit(const Grid& grid) {
  constexpr std::size_t kMostCells = 25000000;
  if (grid.cells() <= kMostCells) return;
  throw Error(
      i18n("The blocks span %1 x %2 cells; classes can be made for 25,000,000. Classify one area "
           "at a time, or use larger blocks.",
           grid.columns, grid.rows));
}

BlockLattice::BlockLattice(std::span<const Box> blocks, const HoleSpacing& holes,
                           std::span<const double> widest, Monitor& monitor)
    : grid_(gridFor(blocks, monitor)) {
  std::vector<bool> covered(grid_.cells(), false);
  for (const Box& block : blocks) {
    // The cells whose centres lie in the block, or else the one that holds its centre.
    const Point inset{std::min(grid_.cellWidth, block.width()) / 2,
                      std::min(grid_.cellHeight, block.height()) / 2};
    const std::size_t first = cellAt({block.low.x + inset.x, block.high.y - inset.y});
    const std::size_t last = cellAt({block.high.x - inset.x, block.low.y + inset.y});
    for (std::size_t row = first / grid_.columns; row <= last / grid_.columns; ++row) {
      for (std::size_t column = first % grid_.columns; column <= last % grid_.columns; ++column) {
        covered[row * grid_.columns + column] = true;
      }
    }
    covered[cellAt(block.centre())] = true;
  }
  classes_ =
      classesBySpacing(grid_, spacingsOfCells(grid_, covered, holes, monitor), widest, monitor);
}

std::size_t BlockLattice::cellAt(Point place) const {
  const Point offset = place - grid_.at(0, 0);
  const auto index = [](double position, std::size_t count) {
    return static_cast<std::size_t>(std::clamp(position, 0.0, real(count - 1)));
  };
  return index(-offset.y / grid_.cellHeight, grid_.rows) * grid_.columns +
         index(offset.x / grid_.cellWidth, grid_.columns);
}

}  // namespace orestat
