#include "geostat/surface/solid.h"

#include <map>
#include <set>

#include "geostat/base/parallel.h"

namespace orestat {
namespace {

/// Coordinates that have been through a file differ in their last digits.
using Key = std::pair<std::int64_t, std::int64_t>;
Key keyOf(Point point, double step) {
  return {std::llround(point.x / step + 0.37), std::llround(point.y / step + 0.37)};
}

std::vector<Solid::Block> blocksThatCount(const std::vector<Solid::Block>& blocks, double step) {
  /// Barren ground keeps a trace of thickness, from the few realisations in which ore reaches it.
  constexpr double kThinnest = 0.02;
  std::map<Key, Solid::Block> merged;
  double volume = 0;
  double area = 0;
  for (const Solid::Block& block : blocks) {
    Solid::Block& sum =
        merged.try_emplace(keyOf(block.box.centre(), step), Solid::Block{block.box, 0, 0})
            .first->second;
    sum.width += block.width * block.fraction;
    sum.fraction += block.fraction;
    volume += block.width * block.fraction;
    area += block.fraction;
  }
  std::vector<Solid::Block> kept;
  for (auto& [key, block] : merged) {
    block.width /= block.fraction;
    if (block.fraction >= 0.5 && block.width > kThinnest * volume / area) kept.push_back(block);
  }
  return kept;
}

}  // namespace

Solid Solid::of(const std::vector<Block>& blocks, const Surface& surface, const Monitor& monitor) {
  struct Node {
    Point at;
    double widths = 0;
    double blocks = 0;
  };
  double step = kInfinity;
  for (const Block& block : blocks) step = std::min(step, block.box.diagonal() * 1e-3);
  Solid solid;
  std::vector<Node> nodes;
  std::map<Key, std::uint32_t> numbers;
  std::set<std::pair<std::uint32_t, std::uint32_t>> openEdges;
  // Each node has two corners: its own number twice for the roof, and the next for the floor.
  for (const Block& block : blocksThatCount(blocks, step)) {
    monitor.stopIfCancelled();
    const auto [low, high] = block.box;
    std::array<std::uint32_t, 4> ring{};
    std::size_t next = 0;
    for (const Point at : {low, Point{high.x, low.y}, high, Point{low.x, high.y}}) {
      const auto [entry, isNew] =
          numbers.try_emplace(keyOf(at, step), static_cast<std::uint32_t>(nodes.size()));
      if (isNew) nodes.push_back({at});
      nodes[entry->second].widths += block.width;
      ++nodes[entry->second].blocks;
      ring[next++] = 2 * entry->second;
    }
    for (std::size_t k = 0; k < 4; ++k) {
      if (openEdges.erase({ring[(k + 1) % 4], ring[k]}) == 0)
        openEdges.emplace(ring[k], ring[(k + 1) % 4]);
    }
    for (const std::size_t k : {1, 2}) {
      solid.roof.push_back({ring[0], ring[k], ring[k + 1]});
      solid.floor.push_back({ring[0] + 1, ring[k + 1] + 1, ring[k] + 1});
    }
  }
  for (const auto& [from, to] : openEdges) {
    solid.rim.push_back({from, from + 1, to + 1});
    solid.rim.push_back({from, to + 1, to});
  }
  solid.corners.resize(2 * nodes.size());
  Silent silent(monitor);
  parallelChunks(nodes.size(), 1024, silent, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const Surface::Span span = surface.spanAt(nodes[i].at);
      const double half = nodes[i].widths / nodes[i].blocks / 2;
      solid.corners[2 * i] = span.middle + half * span.across;
      solid.corners[2 * i + 1] = span.middle - half * span.across;
    }
  });
  return solid;
}

double Solid::volume() const {
  double sum = 0;
  for (const auto* faces : {&roof, &floor, &rim}) {
    for (const auto& [a, b, c] : *faces)
      sum += dot(corners[a] - corners[0], cross(corners[b] - corners[0], corners[c] - corners[0]));
  }
  return sum / 6;
}

Box Solid::boundsInPlan() const {
  Box bounds;
  for (const Point3 corner : corners) bounds.include(Point{corner.x, corner.y});
  return bounds;
}

RoofAndFloor::RoofAndFloor(const Solid& solid, const Grid& grid, const Monitor& monitor)
    : roof(grid.cells(), kNoValue), floor(grid.cells(), kNoValue) {
  const Box extent = grid.extent();
  // In cells from the first cell's centre.
  const auto inCells = [&](Point3 corner) {
    return Point{(corner.x - extent.low.x) / grid.cellWidth - 0.5,
                 (extent.high.y - corner.y) / grid.cellHeight - 0.5};
  };
  const auto firstFrom = [](double place) {
    return static_cast<std::size_t>(std::max(0.0, std::ceil(place - 1e-9)));
  };
  for (const auto* faces : {&solid.roof, &solid.floor, &solid.rim}) {
    for (const Solid::Face& face : *faces) {
      monitor.stopIfCancelled();
      std::array<Point, 3> at;
      Box box;
      for (std::size_t k = 0; k < 3; ++k) box.include(at[k] = inCells(solid.corners[face[k]]));
      const double area = cross(at[1] - at[0], at[2] - at[0]);
      if (std::abs(area) < 1e-9) continue;
      const std::size_t rows = std::min(grid.rows, firstFrom(box.high.y + 1e-6));
      const std::size_t columns = std::min(grid.columns, firstFrom(box.high.x + 1e-6));
      for (std::size_t row = firstFrom(box.low.y); row < rows; ++row) {
        for (std::size_t column = firstFrom(box.low.x); column < columns; ++column) {
          const Point centre{real(column), real(row)};
          double elevation = 0;
          for (std::size_t k = 0; k < 3; ++k) {
            const double weight = cross(at[(k + 1) % 3] - centre, at[(k + 2) % 3] - centre) / area;
            elevation += weight < -1e-9 ? kNoValue : weight * solid.corners[face[k]].z;
          }
          const std::size_t cell = row * grid.columns + column;
          roof[cell] = std::fmax(roof[cell], elevation);
          floor[cell] = std::fmin(floor[cell], elevation);
        }
      }
    }
  }
}

}  // namespace orestat
