#pragma once

#include <optional>
#include <vector>

#include "geostat/counting/grade_tonnage.h"
#include "geostat/mining/drill_sites.h"

namespace orestat {

/// Users' models hold these numbers.
enum class InfillAim { kOreOrWaste, kTotalMetal, kClass };

struct InfillOptions {
  InfillAim aim = InfillAim::kOreOrWaste;
  std::size_t count = 1;
  /// Empty: wherever the selection counts ground.
  DrawnAreas allowed{};
  /// From any other hole. Empty: nearly half the drill spacing, or a quarter where that is tight.
  std::optional<double> leastSpacing{};
  /// The user's own holes, of which the best `count` are ranked.
  std::vector<DrillSite> planned{};
  /// The class to reach; kNone for any that is better.
  int targetClass = kNone;
  /// Turns tonnes x grade, or tonnes x value, into the unit of the gains.
  double gainFactor = 1;
};

struct InfillHole {
  DrillSite site;
  /// Among the planned ones, if there are any.
  std::size_t planned = 0;
  /// What it adds to the holes before it, and what it achieves with them.
  double gain = 0;
  double total = 0;
  /// For a class, unless the model is large: what all the others raise less without it.
  double lostWithout = kNoValue;
  /// To the nearest hole that exists.
  double distance = kNoValue;
  /// Of its block. Through several groups, the highest.
  double chanceOfOre = kNoValue;
};

/// Gains are a rise in the expected profit, a narrowing of P10 to P90, or tonnes that rise a class.
struct InfillPlan {
  InfillAim aim;
  std::vector<InfillHole> holes{};
  /// Beside a user's plan: as many holes of our own, as far as they fit.
  std::vector<InfillHole> proposed{};
  std::size_t plannedOutside = 0;

  /// Before any is drilled: the expected profit, the width of P10 to P90, or the ore that could
  /// rise.
  double today = 0;
  /// What the profit would gain if every block's grade were known.
  double mostGain = kNoValue;
  /// For the second aim: the total metal, or the tonnes if there is no grade.
  Spread metal{};

  double leastSpacing = 0;
  bool piercesAllGroups = true;
  /// For each of the model's blocks; no value where it is not counted.
  std::vector<double> chances{};
  std::vector<int> classes{};
  /// What one hole alone would gain at each of the sites that were tried, which lie `step` apart.
  std::vector<std::pair<DrillSite, double>> alone{};
  double step = 0;

  /// How many of the first holes leave most once each has cost so much.
  [[nodiscard]] std::size_t holesThatPay(double cost) const;
};

/// The selection has one cutoff, or none for all the metal. Throws an Error if so many holes do not
/// fit, or if no hole could serve the aim.
InfillPlan planInfill(const DepositModel& model, Selection selection, const InfillOptions& options,
                      Monitor& monitor);

}  // namespace orestat
