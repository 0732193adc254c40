#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "geostat/base/monitor.h"
#include "geostat/base/random.h"
#include "geostat/geometry/point.h"

namespace orestat {

/// A number for each of these distinct places, which depends only on where it lies from `frame`, to
/// a millionth of that box's size. Random numbers that are addressed by it stay with the ground
/// when other places come and go.
std::vector<std::uint64_t> addressesOf(const std::vector<Point>& places, const Box& frame,
                                       const Monitor& monitor);

/// Sites in an order that runs from coarse to fine, each with the nearest of those before it.
/// The coarse sites carry the long ranges that a small search would otherwise lose. Both the
/// likelihood of the samples and the simulation of a field are products along such a path.
class SequentialPath {
 public:
  /// The places are distinct. Nearness is measured in `ellipse`. With `addresses`, as addressesOf
  /// gives them, a place's turn hardly depends on which other places there are.
  SequentialPath(const std::vector<Point>& places, std::size_t neighbours, Anisotropy ellipse,
                 const Random& random, Monitor& monitor,
                 std::span<const std::uint64_t> addresses = {});

  [[nodiscard]] std::size_t size() const { return sites_.size(); }
  [[nodiscard]] std::size_t mostNeighbours() const { return mostNeighbours_; }
  /// The index among `places` of the site at a step of the path.
  [[nodiscard]] std::uint32_t placeAt(std::size_t step) const { return order_[step]; }
  /// Earlier steps.
  [[nodiscard]] std::span<const std::uint32_t> neighboursAt(std::size_t step) const {
    return {neighbours_.data() + step * mostNeighbours_, std::min(step, mostNeighbours_)};
  }
  /// Where the neighbours lie from the site, and then the site itself at (0, 0).
  void neighbourhoodAt(std::size_t step, std::vector<Point>& offsets) const;

 private:
  void findNeighbours(Anisotropy ellipse, Monitor& monitor);

  std::size_t mostNeighbours_;
  std::vector<std::uint32_t> order_;
  std::vector<Point> sites_;
  std::vector<std::uint32_t> neighbours_;
};

}  // namespace orestat
