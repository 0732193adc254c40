#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "geostat/deposit/deposit_model.h"

// What two models of one deposit have in common.
namespace orestat {

/// An element of both models, by its index in each.
struct ElementPair {
  std::size_t previous;
  std::size_t current;
};

/// A seam, lens or bench of both models, and how its places move between them.
struct GroupPair {
  using Move = std::function<Point(Point)>;

  std::size_t previous;
  std::size_t current;
  /// Both are null where the models share their coordinates.
  Move toCurrent{};
  Move toPrevious{};
};

/// By their names; the main grade comes first. Throws an Error if the main grades or their units
/// differ. A further element in other units is left out, with a warning.
std::vector<ElementPair> pairElements(const DepositModel& previous, const DepositModel& current,
                                      Monitor& monitor);
/// By their names, unless each model has only one. Throws an Error if none is in both.
std::vector<GroupPair> pairGroups(const DepositModel& previous, const DepositModel& current);

/// Edges are first cut into pieces no longer than `step`, since a move may bend them.
Polygon movedPolygon(const Polygon& polygon, const GroupPair::Move& move, double step);

}  // namespace orestat
