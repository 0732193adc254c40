#pragma once

#include <functional>
#include <span>
#include <vector>

#include "geostat/classes/classes.h"
#include "geostat/geometry/polygon.h"

namespace orestat {

/// The cells on which classes are made. Classes belong to the ground, so the cells follow the
/// drilling and not the blocks: they are a quarter of its spacing wide, and line up with the holes.
class ClassLattice {
 public:
  /// Covers `bounds`. Its cells also resolve `finestSpacing`, unless there would be too many.
  ClassLattice(const Samples& holes, const Box& bounds, double finestSpacing = kInfinity,
               std::size_t mostCells = 4000000);
  /// For classes by those widest spacings.
  static ClassLattice forSpacings(const Samples& holes, const Box& bounds,
                                  std::span<const double> widest);

  [[nodiscard]] const Grid& grid() const { return grid_; }
  /// Adds ground that is to be classified.
  void include(const Polygon& area);
  void include(const Box& block);
  /// Classifies that ground, and smooths the classes.
  void classifyBySpacing(const HoleSpacing& holes, std::span<const double> widest,
                         Monitor& monitor);

  /// Calls visit(cell, share of the block) for each cell that the block overlaps.
  void forEachCellOf(const Box& block, const std::function<void(std::size_t, double)>& visit) const;
  /// One class for each block, of which `areas` counts. A block takes a class if most of it has
  /// that class or a better one. The majority is moved where a class would not keep its area, as
  /// when large blocks swallow a narrow rim.
  [[nodiscard]] std::vector<int> classesOf(std::span<const Box> blocks,
                                           std::span<const double> areas) const;

  /// For each cell; kNone outside the ground.
  std::vector<int> classes;

 private:
  Grid grid_;
};

/// In the place of each sub-block, the block of the usual size that holds it, so that it takes its
/// parent's class. There must be at least one block, and each must have an area.
std::vector<Box> parentBlocksOf(std::span<const Box> blocks, const Monitor& monitor);

}  // namespace orestat
