#include "geostat/search/sequential_path.h"

#include <array>
#include <bit>
#include <bitset>
#include <memory>
#include <tuple>
#include <unordered_map>

#include "geostat/base/parallel.h"
#include "geostat/geometry/point_index.h"
#include "geostat/search/search_distance.h"

namespace orestat {
namespace {

constexpr int kLevels = 30;
/// A grid's cells are split this many times more, for the places between its nodes.
constexpr unsigned kLevelsWithinCell = kLevels - NodeGrid::kIndexBits;
/// An address is a cell in Z-order, and above that a rank among the places in that cell.
constexpr std::uint64_t kCellBits = (std::uint64_t{1} << 2U * kLevels) - 1;

/// Interleaves the bits of two cell numbers.
std::uint64_t zOrder(std::uint64_t x, std::uint64_t y) {
  const auto spread = [](std::uint64_t bits) {
    bits = (bits | bits << 16U) & 0x0000ffff0000ffffU;
    bits = (bits | bits << 8U) & 0x00ff00ff00ff00ffU;
    bits = (bits | bits << 4U) & 0x0f0f0f0f0f0f0f0fU;
    bits = (bits | bits << 2U) & 0x3333333333333333U;
    return (bits | bits << 1U) & 0x5555555555555555U;
  };
  return spread(x) | spread(y) << 1U;
}

struct Stop {
  std::uint64_t cell;
  /// Random, and the lowest in a cell represents it.
  double priority;
  std::uint32_t place;
  int level;
  /// It is a node of a regular grid.
  bool isNode = false;
};

/// The stops are in Z-order. Each cell of a quadtree gives its level to the stop that represents
/// it, which is returned.
Stop* assignLevels(std::span<Stop> stops, int level) {
  Stop* chosen = &stops.front();
  if (stops.size() > 1 && level < kLevels) {
    const auto quarter = [&](const Stop& stop) { return stop.cell >> (2 * (kLevels - level - 1)); };
    for (auto first = stops.begin(); first != stops.end();) {
      const auto end = std::ranges::upper_bound(first, stops.end(), quarter(*first), {}, quarter);
      Stop* candidate = assignLevels({first, end}, level + 1);
      if (first == stops.begin() || candidate->priority < chosen->priority) chosen = candidate;
      first = end;
    }
  }
  chosen->level = level;
  return chosen;
}

/// In a quadtree that just holds the places.
std::vector<Stop> stopsWithin(const std::vector<Point>& places, const Random& random) {
  Box box;
  for (const Point place : places) box.include(place);
  // The odd margin keeps the nodes of a regular grid off the cells' edges, where round-off rules.
  const double side = std::max({box.width(), box.height(), 1e-200});
  const double scale = std::ldexp(1 / (side * (1 + kPi / 100)), kLevels);
  std::vector<Stop> stops;
  stops.reserve(places.size());
  for (std::uint32_t i = 0; i < places.size(); ++i) {
    const Point cell = scale * (places[i] - box.low + Point{side / 97, side / 89});
    stops.push_back({zOrder(static_cast<std::uint64_t>(cell.x), static_cast<std::uint64_t>(cell.y)),
                     random.uniforms(i, 0, 3)[0], i, kLevels});
  }
  return stops;
}

std::vector<Stop> stopsAt(std::span<const std::uint64_t> addresses, const Random& random) {
  std::vector<Stop> stops;
  stops.reserve(addresses.size());
  for (std::uint32_t i = 0; i < addresses.size(); ++i)
    stops.push_back({addresses[i] & kCellBits, random.uniforms(addresses[i], 0, 3)[0], i, kLevels});
  return stops;
}

/// In a quadtree whose cells have nodes at their corners. The node at a cell's corner represents
/// it, and any node goes before a place that is none.
std::vector<Stop> stopsOn(const NodeGrid& grid, const std::vector<Point>& places,
                          std::span<const std::uint64_t> addresses, const Random& random) {
  std::vector<Stop> stops;
  stops.reserve(places.size());
  for (std::uint32_t i = 0; i < places.size(); ++i) {
    const Point cell = std::ldexp(1, kLevelsWithinCell) * grid.cellOf(places[i]);
    const auto x = static_cast<std::uint64_t>(cell.x);
    const auto y = static_cast<std::uint64_t>(cell.y);
    const bool isNode = grid.isNode(i);
    const double priority = isNode ? -std::countr_zero((x | y) >> kLevelsWithinCell)
                                   : random.uniforms(addresses[i], 0, 3)[0];
    stops.push_back({zOrder(x, y), priority, i, kLevels, isNode});
  }
  return stops;
}

/// Of four. Nodes in the middles of the cells above go first, and then those on their sides. Any
/// other place's pass is random.
std::size_t passOf(const Stop& stop) {
  if (!stop.isNode) return static_cast<std::size_t>(stop.priority * 0x1p40) % 4;
  return (stop.cell >> 2 * (kLevels - stop.level)) % 4 == 3 ? 0 : 1;
}

/// It needs no grid, so any targets can be simulated. `levels` gets each place's level.
std::vector<std::uint32_t> multiGridOrder(std::vector<Stop> stops,
                                          std::vector<std::uint8_t>& levels,
                                          const Monitor& monitor) {
  sortOrCancel(stops, monitor, [](const Stop& a, const Stop& b) {
    return std::tie(a.cell, a.priority) < std::tie(b.cell, b.priority);
  });
  if (!stops.empty()) assignLevels(stops, 0);
  // Each level is crossed in four passes. Z-order within a pass is kind to the cache.
  constexpr int kPasses = 4;
  std::array<std::vector<std::uint32_t>, kPasses*(kLevels + 1)> passes;
  levels.resize(stops.size());
  for (const Stop& stop : stops) {
    passes[kPasses * stop.level + passOf(stop)].push_back(stop.place);
    levels[stop.place] = static_cast<std::uint8_t>(stop.level);
  }
  std::vector<std::uint32_t> order;
  for (const auto& pass : passes) order.insert(order.end(), pass.begin(), pass.end());
  return order;
}

}  // namespace

std::vector<std::uint64_t> addressesOf(const std::vector<Point>& places, const Box& frame,
                                       const Monitor& monitor) {
  constexpr int kFrameLevels = 20;
  double reach = 1e-200;
  for (const Point place : places)
    reach = std::max({reach, std::abs(place.x - frame.low.x), std::abs(place.y - frame.low.y)});
  double side = frame.diagonal() > 0 ? std::max(frame.width(), frame.height()) : reach;
  while (reach > std::ldexp(side, kLevels - kFrameLevels - 2)) side *= 2;
  // The odd numbers keep the nodes of a regular grid off the cells' edges, where round-off rules.
  const double scale = std::ldexp(1 / (side * (1 + kPi / 100)), kFrameLevels);
  const Point origin = frame.low - Point{side / 97, side / 89};
  const Point middle{std::ldexp(1, kLevels - 1), std::ldexp(1, kLevels - 1)};
  std::vector<std::pair<std::uint64_t, std::size_t>> cells;
  for (const Point place : places) {
    const Point cell = scale * (place - origin) + middle;
    cells.emplace_back(
        zOrder(static_cast<std::uint64_t>(cell.x), static_cast<std::uint64_t>(cell.y)),
        cells.size());
  }
  sortOrCancel(cells, monitor, std::less<>());
  std::vector<std::uint64_t> addresses(places.size());
  std::uint64_t rank = 0;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    rank = i > 0 && cells[i].first == cells[i - 1].first ? rank + 1 : 0;
    addresses[cells[i].second] = cells[i].first | rank << 2U * kLevels;
  }
  return addresses;
}

SequentialPath::SequentialPath(const std::vector<Point>& places, std::size_t neighbours,
                               Anisotropy ellipse, const Random& random, Monitor& monitor,
                               std::span<const std::uint64_t> addresses, const NodeGrid* grid,
                               const Fabric* fabric)
    : usualNeighbours_(neighbours),
      mostNeighbours_(grid != nullptr ? std::max(neighbours, kPatternNeighbours) : neighbours),
      neighbours_(places.size() * mostNeighbours_) {
  std::vector<std::uint8_t> levels;
  order_ = multiGridOrder(addresses.empty() ? stopsWithin(places, random)
                          : grid != nullptr ? stopsOn(*grid, places, addresses, random)
                                            : stopsAt(addresses, random),
                          levels, monitor);
  std::vector<Point> inOrder;
  inOrder.reserve(places.size());
  for (const std::uint32_t place : order_) inOrder.push_back(places[place]);
  sites_ = Places(fabric, std::move(inOrder));
  if (grid != nullptr) findPatterns(*grid, ellipse, levels, monitor);
  findNeighbours(ellipse, fabric, monitor);
}

// A node looks through its level's nodes, nearest first. Where one of those is missing the edge is
// near, and other places may be nearer than the rest, so the search is left to the trees.
void SequentialPath::findPatterns(const NodeGrid& grid, Anisotropy ellipse,
                                  std::span<const std::uint8_t> levels, const Monitor& monitor) {
  constexpr std::size_t kStencil = 120;
  using Pattern = std::bitset<kStencil + 8>;
  // The full ellipse would take nearly all the neighbours from the nearest rows, and leave the
  // variogram across them too low.
  const std::vector<NodeGrid::Index> stencil =
      grid.nearestSteps({std::sqrt(ellipse.ratio), ellipse.azimuth}, kStencil);
  std::vector<std::uint32_t> stepOfPlace(size());
  for (std::uint32_t step = 0; step < size(); ++step) stepOfPlace[order_[step]] = step;
  std::unordered_map<Pattern, int> known;
  patterns_.assign(size(), kNone);
  for (std::size_t step = 0; step < size(); ++step) {
    if (step % 65536 == 0) monitor.stopIfCancelled();
    const int level = levels[order_[step]];
    if (!grid.isNode(order_[step]) || level > NodeGrid::kIndexBits) continue;
    const int spacing = 1 << (NodeGrid::kIndexBits - level);
    const NodeGrid::Index own = grid.indexOf(sites_[step]);
    // The level, and a bit for each item of the stencil that is taken.
    Pattern pattern = Pattern(level) << kStencil;
    std::size_t found = 0;
    for (std::size_t k = 0; k < stencil.size() && found < mostNeighbours_; ++k) {
      const int place =
          grid.placeAt({own.x + spacing * stencil[k].x, own.y + spacing * stencil[k].y});
      if (place == kNone) break;
      if (stepOfPlace[place] > step) continue;
      neighbours_[step * mostNeighbours_ + found++] = stepOfPlace[place];
      pattern.set(k);
    }
    if (found == mostNeighbours_)
      patterns_[step] = known.try_emplace(pattern, static_cast<int>(known.size())).first->second;
  }
}

// Each stretch of the path gets a tree of all that is known by its end, of which at least half is
// known by its start.
void SequentialPath::findNeighbours(Anisotropy ellipse, const Fabric* fabric, Monitor& monitor) {
  const Metric metric(ellipse);
  std::vector<std::size_t> ends;
  for (std::size_t end = 0; end < size();)
    ends.push_back(end = std::min(size(), std::max<std::size_t>(2 * end, 256)));
  std::vector<std::unique_ptr<const PointIndex>> indices(ends.size());
  Silent silent(monitor);
  parallelChunks(ends.size(), 1, silent, [&](std::size_t turn, std::size_t) {
    const std::size_t stretch = ends.size() - 1 - turn;  // the longest first
    std::vector<Point> points(ends[stretch]);
    for (std::size_t i = 0; i < points.size(); ++i) points[i] = metric(sites_[i] - sites_[0]);
    indices[stretch] = std::make_unique<const PointIndex>(std::move(points), &monitor);
  });
  for (std::size_t stretch = 0; stretch < ends.size(); ++stretch) {
    const std::size_t first = stretch > 0 ? ends[stretch - 1] : 0;
    const std::size_t end = ends[stretch];
    const PointIndex& index = *indices[stretch];
    Stage stage(monitor, share(first, size()), share(end, size()));
    parallelChunks(end - first, 2048, stage, [&](std::size_t begin, std::size_t stop) {
      for (std::size_t step = first + begin; step < first + stop; ++step) {
        if (patternAt(step) != kNone) continue;
        std::uint32_t* out = &neighbours_[step * mostNeighbours_];
        const Point site = index.points()[step];
        const std::size_t count = neighboursAt(step).size();
        const auto isParted = [&](std::uint32_t other) {
          return sites_.areParted(step, sites_, other);
        };
        for (const PointIndex::Hit& hit :
             hasFaults(fabric) ? nearestAmongFaults(index, site, count, step,
                                                    fabric->squaredDetour(ellipse), isParted)
                               : index.nearest(site, count, step))
          *out++ = hit.index;
      }
    });
  }
}

void SequentialPath::pairsAt(std::size_t step, std::vector<PairStep>& pairs) const {
  const std::span<const std::uint32_t> earlier = neighboursAt(step);
  pairs.resize(rowStart(earlier.size() + 1));
  PairStep* pair = pairs.data();
  for (std::size_t i = 0; i <= earlier.size(); ++i) {
    const std::size_t own = i < earlier.size() ? earlier[i] : step;
    for (std::size_t j = 0; j < i; ++j) *pair++ = between(earlier[j], own);
    *pair++ = {};
  }
}

}  // namespace orestat
