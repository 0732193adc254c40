#pragma once

#include <vector>

#include "geostat/mining/drill_sites.h"

// Holes in the order of their worth, for each aim. Each holds `count`, unless the sites run out.
namespace orestat {

struct HoleRanking {
  std::vector<std::size_t> sites{};
  /// What each hole and all before it achieve.
  std::vector<double> totals{};
  /// For each site, what a hole there would achieve alone. Empty where that means little.
  std::vector<double> alone{};
  /// For each hole, what the set would lose without it. It may be empty.
  std::vector<double> lostWithout{};
};

/// The rise in the expected profit, when each block goes to the mill or the dump by what is known.
HoleRanking rankForProfit(const DepositModel& model, const InfillPanels& panels, DrillSites sites,
                          std::size_t count, Monitor& monitor);

/// The share of the total metal's variance that the holes remove.
HoleRanking rankForTotal(const DepositModel& model, const InfillPanels& panels, DrillSites sites,
                         std::size_t count, Monitor& monitor);

/// The tonnes of ore that rise to a better class by the selection's drill spacings, or that reach
/// `target` unless that is kNone.
HoleRanking rankForClass(const DepositModel& model, const Selection& selection,
                         const InfillPanels& panels, const DrillSites& sites, std::size_t count,
                         int target, Monitor& monitor);

}  // namespace orestat
