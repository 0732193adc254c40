#pragma once

#include "geostat/counting/count.h"
#include "geostat/mining/layout.h"

namespace orestat {

/// The destination of what is not mined as ore.
inline constexpr auto kWaste = "waste";

/// Everything inside some polygons.
struct Holding {
  Resource resource{};
  /// The share of the realisations in which its mean is above the lowest cutoff.
  double chanceOfPaying = kNoValue;
};

struct MineableShape {
  std::string name;
  std::string group;
  /// "waste", "ore", or a bin such as "0.5 to 1". These are fixed English words.
  std::string destination;
  LaidShape laid;
  Holding holding{};
  /// Of most of its tonnes. kNone without classes.
  int resourceClass = kNone;
};

/// Shapes, what they hold, and what their rules cost.
struct MiningPlan {
  /// As they were kept.
  ShapeRules rules;
  Point step;
  /// Rising.
  std::vector<double> cutoffs;
  /// They always have a value. Unless the user gave one, it is the grade less the lowest cutoff.
  Contents contents{};
  bool hasOwnValue = false;
  bool hasSpread = false;

  /// Group by group, and in each the ore before the waste.
  std::vector<MineableShape> shapes{};
  /// For each cutoff that chose any ground.
  std::vector<std::pair<std::string, Holding>> destinations{};
  /// All the ore shapes.
  Holding ore{};
  /// What passes in each realisation, block by block.
  Resource free{};
  Amount wasteInside{};
  Amount oreOutside{};

  // These are expected values above the lowest cutoff.
  double freeValue = 0;
  /// Of the blocks that are expected to pay.
  double blocksValue = 0;
  /// The part of that which lies in cells that the edge cuts, where no shape may go.
  double edgeValue = 0;
  double shapesValue = 0;
  /// No shapes that keep the rules, with corners on the same lattice, are worth more.
  double bound = 0;
  std::vector<WidthValue> byWidth{};
  /// The groups in which the least shape has no room.
  std::vector<std::string> tooSmall{};
  Findings findings{};

  [[nodiscard]] bool hasOre() const { return ore.resource.tonnes.mean > 0; }
};

/// Chooses the shapes once, by each block's value over all realisations, and then counts them in
/// every realisation. The selection has a cutoff, and no shapes. The result is the same on any
/// number of threads. Throws an Error if no shape has room.
MiningPlan planMining(const DepositModel& model, const Selection& selection,
                      const ShapeRules& rules, bool withWidths, Monitor& monitor);

}  // namespace orestat
