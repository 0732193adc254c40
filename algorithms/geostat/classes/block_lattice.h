#pragma once

#include "geostat/classes/classes.h"

namespace orestat {

/// Classes by spacing for blocks of any size and shape. They are smoothed on a grid whose cells
/// have the size of the usual block and line up with it, so regular blocks are classified exactly
/// as a raster of them would be, and sub-blocks take their parent's class.
class BlockLattice {
 public:
  /// `blocks` are the blocks' bounds. There must be at least one, and each must have an area.
  BlockLattice(std::span<const Box> blocks, const HoleSpacing& holes,
               std::span<const double> widest, Monitor& monitor);

  /// `block` must be one of those given.
  [[nodiscard]] int classOf(const Box& block) const { return classes_[cellAt(block.centre())]; }

 private:
  [[nodiscard]] std::size_t cellAt(Point place) const;

  Grid grid_;
  std::vector<int> classes_;
};

/// Refuses a grid that has too many cells to classify in memory.
void requireClassesFit(const Grid& grid);

}  // namespace orestat
