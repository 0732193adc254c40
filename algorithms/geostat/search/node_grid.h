#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "geostat/geometry/point.h"

namespace orestat {

/// The regular grid that a simulation's nodes lie on, and which of some places lies at each point.
class NodeGrid {
 public:
  /// An index lies from 0 to 2 to this power.
  static constexpr int kIndexBits = 24;

  struct Index {
    int x = 0;
    int y = 0;
  };

  /// Nothing unless all the `nodes` lie on one grid along the axes, and fill a fair share of it.
  /// `places` hold the nodes. Indices are counted from near `anchor`, so they stay with the ground
  /// when nodes come and go.
  static std::optional<NodeGrid> through(std::span<const Point> nodes,
                                         std::span<const Point> places, Point anchor);

  /// In cells, each of which has the node of its index in its middle.
  [[nodiscard]] Point cellOf(Point place) const;
  [[nodiscard]] Index indexOf(Point place) const;
  [[nodiscard]] bool isNode(std::size_t place) const { return isNode_[place]; }
  /// Among the places; kNone where there is no node.
  [[nodiscard]] int placeAt(Index index) const;
  /// The shortest steps from one node to another, as measured in the ellipse.
  [[nodiscard]] std::vector<Index> nearestSteps(Anisotropy ellipse, std::size_t count) const;

 private:
  [[nodiscard]] bool passesThrough(Point place) const;
  [[nodiscard]] std::optional<std::size_t> slotOf(Index index) const;

  Point origin_;
  Point spacing_;
  /// The box of the nodes.
  Index low_;
  Index high_;
  std::vector<int> places_;
  std::vector<bool> isNode_;
};

}  // namespace orestat
