#include "geostat/search/node_grid.h"

#include <algorithm>
#include <cmath>

#include "geostat/samples/samples.h"

namespace orestat {
namespace {

constexpr double kMiddle = 1 << (NodeGrid::kIndexBits - 1);
/// As a share of the spacing. It allows for round-off in large coordinates.
constexpr double kTolerance = 1e-5;

/// The least gap among the first nodes, made exact by the span of all; 0 if they have no gap.
double spacingAlong(std::span<const Point> nodes, double Point::*axis, double span) {
  constexpr std::size_t kMostTried = 20000;
  std::vector<double> values;
  for (const Point node : nodes.first(std::min(nodes.size(), kMostTried)))
    values.push_back(node.*axis);
  std::ranges::sort(values);
  double least = kInfinity;
  for (std::size_t i = 1; i < values.size(); ++i) {
    const double gap = values[i] - values[i - 1];
    if (gap > 1e-7 * span) least = std::min(least, gap);
  }
  return least <= span ? span / std::round(span / least) : 0;
}

}  // namespace

std::optional<NodeGrid> NodeGrid::through(std::span<const Point> nodes,
                                          std::span<const Point> places, Point anchor) {
  constexpr double kMostSlotsForEachNode = 8;
  if (nodes.empty()) return std::nullopt;
  Box box;
  for (const Point node : nodes) box.include(node);
  NodeGrid grid;
  const Point spacing = grid.spacing_ = {spacingAlong(nodes, &Point::x, box.width()),
                                         spacingAlong(nodes, &Point::y, box.height())};
  const double slots = (box.width() / spacing.x + 1) * (box.height() / spacing.y + 1);
  if (!(slots <= kMostSlotsForEachNode * real(nodes.size()))) return std::nullopt;
  // The odd share keeps round-off from choosing between two nodes that are equally near.
  const auto stepsToAnchor = [&](double Point::*axis) {
    return std::floor((anchor.*axis - box.low.*axis) / spacing.*axis + kPi / 10) * spacing.*axis;
  };
  grid.origin_ = box.low + Point{stepsToAnchor(&Point::x), stepsToAnchor(&Point::y)};
  const auto isInReach = [&](Point place) {
    const Point cell = grid.cellOf(place);
    return std::max(std::abs(cell.x - kMiddle), std::abs(cell.y - kMiddle)) < kMiddle / 2;
  };
  if (!std::ranges::all_of(places, isInReach) ||
      !std::ranges::all_of(nodes, [&](Point node) { return grid.passesThrough(node); }))
    return std::nullopt;

  grid.low_ = grid.indexOf(box.low);
  grid.high_ = grid.indexOf(box.high);
  grid.places_.assign(*grid.slotOf(grid.high_) + 1, kNone);
  grid.isNode_.resize(places.size());
  for (std::size_t i = places.size(); i-- > 0;) {
    const std::optional<std::size_t> slot = grid.slotOf(grid.indexOf(places[i]));
    if (!slot || grid.places_[*slot] != kNone || !grid.passesThrough(places[i])) continue;
    grid.places_[*slot] = static_cast<int>(i);
    grid.isNode_[i] = true;
  }
  return grid;
}

// The odd share keeps samples that lie half way between nodes off the cells' edges.
Point NodeGrid::cellOf(Point place) const {
  constexpr double kOffset = kMiddle + 0.5 + kPi / 1000;
  return {(place.x - origin_.x) / spacing_.x + kOffset,
          (place.y - origin_.y) / spacing_.y + kOffset};
}

NodeGrid::Index NodeGrid::indexOf(Point place) const {
  const Point cell = cellOf(place);
  return {static_cast<int>(cell.x), static_cast<int>(cell.y)};
}

bool NodeGrid::passesThrough(Point place) const {
  const Index index = indexOf(place);
  const Point step = place - origin_;
  return std::abs(step.x / spacing_.x - (index.x - kMiddle)) < kTolerance &&
         std::abs(step.y / spacing_.y - (index.y - kMiddle)) < kTolerance;
}

std::optional<std::size_t> NodeGrid::slotOf(Index index) const {
  if (index.x < low_.x || index.x > high_.x || index.y < low_.y || index.y > high_.y)
    return std::nullopt;
  return static_cast<std::size_t>(index.y - low_.y) * (high_.x - low_.x + 1) + (index.x - low_.x);
}

int NodeGrid::placeAt(Index index) const {
  const std::optional<std::size_t> slot = slotOf(index);
  return slot ? places_[*slot] : kNone;
}

std::vector<NodeGrid::Index> NodeGrid::nearestSteps(Anisotropy ellipse, std::size_t count) const {
  constexpr int kReach = 16;
  std::vector<Index> steps;
  for (int y = -kReach; y <= kReach; ++y) {
    for (int x = -kReach; x <= kReach; ++x) {
      if (x != 0 || y != 0) steps.push_back({x, y});
    }
  }
  const Metric metric(ellipse);
  // The odd tilt parts equal lengths, whose order round-off would otherwise choose.
  std::ranges::stable_sort(steps, {}, [&](Index step) {
    return squaredLength(metric({step.x * spacing_.x, step.y * spacing_.y})) *
           (1 + 1e-5 * (step.x + kPi * step.y));
  });
  steps.resize(count);
  return steps;
}

}  // namespace orestat
