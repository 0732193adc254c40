#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "geostat/base/monitor.h"
#include "geostat/base/random.h"
#include "geostat/geometry/point.h"
#include "geostat/samples/samples.h"
#include "geostat/search/node_grid.h"
#include "geostat/simd/batch_kriging.h"
#include "geostat/structure/fabric.h"

namespace orestat {

/// A number for each of these distinct places, which depends only on where it lies from `frame`, to
/// a millionth of that box's size. Random numbers that are addressed by it stay with the ground
/// when other places come and go.
std::vector<std::uint64_t> addressesOf(const std::vector<Point>& places, const Box& frame,
                                       const Monitor& monitor);

/// From one place to another, with their link.
inline PairStep stepBetween(const Places& starts, std::size_t from, const Places& ends,
                            std::size_t to) {
  PairStep step(ends[to] - starts[from]);
  if (starts.hasFaults()) step.factor = static_cast<float>(starts.link(from, ends, to));
  return step;
}

/// A step with a pattern shares its weights, so it can afford this many neighbours. A field's
/// variogram is then about 2% too low at middle distances, where 12 leave it 6% too low.
inline constexpr std::size_t kPatternNeighbours = 20;

/// Sites in an order that runs from coarse to fine, each with the nearest of those before it.
/// The coarse sites carry the long ranges that a small search would otherwise lose. Both the
/// likelihood of the samples and the simulation of a field are products along such a path.
class SequentialPath {
 public:
  /// The places are distinct. Nearness is measured in `ellipse`. With `addresses`, as addressesOf
  /// gives them, a place's turn hardly depends on which other places there are. With a `grid` of
  /// these places, its nodes are taken in a regular order, so that their neighbourhoods repeat.
  /// The places are in true coordinates. Steps and neighbours follow a `fabric`, in which no
  /// neighbourhoods repeat, so it takes no grid.
  SequentialPath(const std::vector<Point>& places, std::size_t neighbours, Anisotropy ellipse,
                 const Random& random, Monitor& monitor,
                 std::span<const std::uint64_t> addresses = {}, const NodeGrid* grid = nullptr,
                 const Fabric* fabric = nullptr);

  [[nodiscard]] std::size_t size() const { return sites_.size(); }
  [[nodiscard]] std::size_t mostNeighbours() const { return mostNeighbours_; }
  /// The index among `places` of the site at a step of the path.
  [[nodiscard]] std::uint32_t placeAt(std::size_t step) const { return order_[step]; }
  /// Earlier steps.
  [[nodiscard]] std::span<const std::uint32_t> neighboursAt(std::size_t step) const {
    // The coarse steps are few and shape the whole field, so they get the most too.
    const bool hasMost = patternAt(step) != kNone || step < size() / 12;
    return {neighbours_.data() + step * mostNeighbours_,
            std::min(step, hasMost ? mostNeighbours_ : usualNeighbours_)};
  }
  /// From the site at one step to that at another.
  [[nodiscard]] PairStep between(std::size_t from, std::size_t to) const {
    return stepBetween(sites_, from, sites_, to);
  }
  /// The triangle of steps between the neighbours and, last, the site itself.
  void pairsAt(std::size_t step, std::vector<PairStep>& pairs) const;
  /// Steps with one pattern have their neighbours at the same offsets, and so the same weights.
  /// Patterns count from 0 in the order in which they first appear; kNone for a step without one.
  [[nodiscard]] int patternAt(std::size_t step) const {
    return patterns_.empty() ? kNone : patterns_[step];
  }

 private:
  void findPatterns(const NodeGrid& grid, Anisotropy ellipse, std::span<const std::uint8_t> levels,
                    const Monitor& monitor);
  void findNeighbours(Anisotropy ellipse, const Fabric* fabric, Monitor& monitor);

  std::size_t usualNeighbours_;
  std::size_t mostNeighbours_;
  std::vector<std::uint32_t> order_;
  Places sites_;
  std::vector<std::uint32_t> neighbours_;
  std::vector<int> patterns_;
};

}  // namespace orestat
