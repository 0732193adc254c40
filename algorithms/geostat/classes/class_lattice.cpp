#include "geostat/classes/class_lattice.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>

#include "geostat/base/parallel.h"
#include "geostat/blocks/coverage.h"

namespace orestat {
namespace {

Grid latticeFor(const Samples& holes, const Box& bounds, double finestSpacing,
                std::size_t mostCells) {
  const double spacing = std::min(finestSpacing, typicalSpacing(holes));
  double side =
      spacing > 0 ? std::min(spacing / 4, bounds.diagonal() / 16) : bounds.diagonal() / 16;
  while ((bounds.width() / side + 2) * (bounds.height() / side + 2) > real(mostCells)) side *= 2;
  const Point anchor = boundsOf(holes).low;
  const Box around = snapOutwards({bounds.low - anchor, bounds.high - anchor}, side, side);
  return Grid::covering({around.low + anchor, around.high + anchor}, side, side);
}

/// The share of a class from which a block takes it. That is a half, unless the class would then
/// gain or lose more than a hundredth of the ground.
double shareThatKeepsArea(const std::vector<double>& shares, std::span<const double> areas) {
  const double slack = std::accumulate(areas.begin(), areas.end(), 0.0) / 100;
  std::map<double, double, std::greater<>> areaAt;
  double missing = 0;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    if (shares[i] == 0 || shares[i] == 1) continue;
    areaAt[shares[i]] += areas[i];
    missing += shares[i] * areas[i];
  }
  double least = 1;
  for (const auto& [share, area] : areaAt) {
    const double leeway = std::max(slack, area / 2);
    if (share > 0.5 ? area - missing > leeway : missing <= leeway) break;
    missing -= area;
    least = share;
  }
  return least;
}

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

}  // namespace

ClassLattice::ClassLattice(const Samples& holes, const Box& bounds, double finestSpacing,
                           std::size_t mostCells)
    : grid_(latticeFor(holes, bounds, finestSpacing, mostCells)) {
  classes.assign(grid_.cells(), kNone);
}

ClassLattice ClassLattice::forSpacings(const Samples& holes, const Box& bounds,
                                       std::span<const double> widest) {
  return {holes, bounds, *std::ranges::upper_bound(widest, 0.0)};
}

void ClassLattice::include(const Polygon& area) {
  forEachCoveredCell(grid_, area, [&](std::size_t cell, double) { classes[cell] = kUnclassified; });
}

void ClassLattice::include(const Box& block) {
  forEachCellOf(block, [&](std::size_t cell, double) { classes[cell] = kUnclassified; });
}

void ClassLattice::classifyBySpacing(const HoleSpacing& holes, std::span<const double> widest,
                                     Monitor& monitor) {
  std::vector<double> spacings(grid_.cells(), kNoValue);
  parallelChunks(grid_.cells(), 4096, monitor, [&](std::size_t begin, std::size_t end) {
    for (std::size_t cell = begin; cell < end; ++cell) {
      if (classes[cell] != kNone) spacings[cell] = holes.spacingAt(grid_.centre(cell));
    }
  });
  classes = classesBySpacing(grid_, spacings, widest, monitor);
}

void ClassLattice::forEachCellOf(const Box& block,
                                 const std::function<void(std::size_t, double)>& visit) const {
  constexpr double kRoundOff = 1e-7;
  const Point corner = grid_.at(0, 0);
  const Point low = (1 / grid_.cellWidth) * Point{block.low.x - corner.x, corner.y - block.high.y};
  const Point high = (1 / grid_.cellWidth) * Point{block.high.x - corner.x, corner.y - block.low.y};
  const auto first = [](double at) { return static_cast<std::size_t>(std::max(at, 0.0)); };
  const auto overlap = [](std::size_t index, double from, double to) {
    return (std::min(real(index + 1), to) - std::max(real(index), from)) / (to - from);
  };
  for (std::size_t row = first(low.y); row < grid_.rows && real(row) < high.y; ++row) {
    for (std::size_t column = first(low.x); column < grid_.columns && real(column) < high.x;
         ++column) {
      const double share = overlap(row, low.y, high.y) * overlap(column, low.x, high.x);
      if (share > kRoundOff * std::min(1.0, grid_.cellArea() / block.area()))
        visit(row * grid_.columns + column, share);
    }
  }
}

std::vector<int> ClassLattice::classesOf(std::span<const Box> blocks,
                                         std::span<const double> areas) const {
  // For measured, indicated and inferred: the share of each block that has that class or better.
  std::array<std::vector<double>, 3> shares;
  for (const Box& block : blocks) {
    std::array<double, 4> own{};
    forEachCellOf(block, [&](std::size_t cell, double share) {
      if (classes[cell] != kNone) own.at(classes[cell]) += share;
    });
    const double whole = std::accumulate(own.begin(), own.end(), 0.0);
    double better = 0;
    for (const int one : {kMeasured, kIndicated, kInferred})
      shares.at(one - 1).push_back(
          whole > 0 ? std::round((better += own.at(one)) / whole * 1e6) / 1e6 : 0);
  }
  std::vector<int> all(blocks.size(), kUnclassified);
  for (const int one : {kInferred, kIndicated, kMeasured}) {
    const double least = shareThatKeepsArea(shares.at(one - 1), areas);
    for (std::size_t i = 0; i < blocks.size(); ++i) {
      if (shares.at(one - 1)[i] >= least) all[i] = one;
    }
  }
  return all;
}

std::vector<Box> parentBlocksOf(std::span<const Box> blocks, const Monitor& monitor) {
  const Box usual = usualBlock(blocks, monitor);
  std::vector<Box> parents;
  for (const Box& block : blocks) {
    const Point from = block.centre() - usual.low;
    const Point shift{std::floor(from.x / usual.width()) * usual.width(),
                      std::floor(from.y / usual.height()) * usual.height()};
    parents.push_back(
        block.area() < 0.99 * usual.area() ? Box{usual.low + shift, usual.high + shift} : block);
  }
  return parents;
}

}  // namespace orestat
