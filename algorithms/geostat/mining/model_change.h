#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "geostat/counting/count.h"
#include "geostat/counting/mean_ore.h"
#include "geostat/mining/model_pairing.h"

namespace orestat {

/// A deposit model as it is reported. The selection has one cutoff, and no shapes.
struct StatedModel {
  const DepositModel& model;
  Selection selection;
};

/// The earlier figure, each change in the order in which it is made, and today's figure.
struct ChangeSteps {
  enum Step {
    kPrevious,
    kMinedOut,
    kDropped,
    kThickness,
    kGrade,
    /// It is 0 in a sum over all classes.
    kReclassified,
    kAdded,
    kCutoff,
    kCurrent,
    kCount
  };

  std::array<MeanOre, kCount> ore{};
};

/// A cell in which either model has ground. Its metal is tonnes x the main grade.
struct ChangedCell {
  enum Ground { kKept, kMinedOut, kDropped, kAdded };
  struct State {
    /// Of ore, each at its own model's cutoff.
    double tonnes = 0;
    double metal = 0;
    /// Of all the rock.
    double rockTonnes = 0;
    double rockMetal = 0;
    /// The largest share of the cell that any block has, and that block's class.
    double largest = 0;
    int resourceClass = kNone;

    [[nodiscard]] double grade() const {
      return rockTonnes > 0 ? rockMetal / rockTonnes : kNoValue;
    }
  };

  State before{};
  State after{};
  /// The shares of the cell, by what became of its ground.
  std::array<double, 4> shares{};

  /// Of most of it.
  [[nodiscard]] Ground ground() const;
};

struct GroupChange {
  /// Empty without groups.
  std::string name{};
  /// On the change's grid. A group that only the earlier model has cannot be placed, and has none.
  std::map<std::size_t, ChangedCell> cells{};
  /// Those that the earlier model did not have.
  std::vector<Point> newHoles{};
};

/// Why a resource differs from an earlier one.
struct ModelChange {
  /// The grades that both models have. MeanOre::metal follows their order.
  std::vector<Element> elements{};
  /// Every total of the groups and the classes has its own steps. Scope{} is the whole.
  std::map<Scope, ChangeSteps> steps{};
  /// Today's tonnes in the common ground, at the earlier cutoff, by the earlier class and today's.
  std::map<std::pair<int, int>, double> classMoves{};

  /// Today's cells, continued over the earlier model's ground.
  Grid grid{};
  std::vector<GroupChange> groups{};

  /// Each model's own statement.
  Amount previous{};
  Amount current{};
  /// The ground that both count, at the earlier cutoff: as the earlier model saw it, and today's.
  Amount commonBefore{};
  Amount commonNow{};
  /// The outline of either model was drawn around its holes, and so moves with them.
  bool followsHoles = false;
  Findings findings{};

  [[nodiscard]] const ChangeSteps& total() const { return steps.at({}); }
};

/// Today's depletion and boundary are applied to the earlier model too. Throws an Error if the two
/// have no ground in common, or cannot be counted by one rule.
ModelChange explainChange(const StatedModel& previous, const StatedModel& current,
                          const std::vector<GroupPair>& groups,
                          const std::vector<ElementPair>& elements, Monitor& monitor);

}  // namespace orestat
