#pragma once

#include <array>
#include <vector>

#include "geostat/counting/selection.h"
#include "geostat/deposit/deposit_model.h"
#include "geostat/mining/knowledge_worth.h"

namespace orestat {

/// What a hole tells of. Each varies over its own distances. Further elements and the density are
/// taken to vary as the main grade does.
enum Unknown : std::size_t { kOfThickness, kOfRocks, kOfGrade, kUnknowns };

/// The drawn variograms of one of them in a part; none if it does not vary there.
std::vector<VariogramModel> variogramsOf(const DepositModel& model, const DepositPart& part,
                                         Unknown unknown);

/// A few neighbouring blocks of one part, which are small beside the drill spacing.
struct InfillPanel {
  Point at{};
  /// The cells that are counted in it.
  double cells = 0;
  KnowledgeWorth worth{};
  /// The share of the doubt about ore or waste that is due to each unknown.
  std::array<double, kUnknowns> shares{};
  /// How far its metal moves with one standard deviation of each.
  std::array<double, kUnknowns> slopes{};
  double oreTonnes = 0;
  /// Of its largest block.
  int resourceClass = kNone;
  double largest = 0;
};

struct PartPanels {
  /// Of its holes.
  double spacing = 0;
  Point size{};
  std::vector<InfillPanel> panels{};
};

/// A deposit model as far as it matters to drilling. Profits and metal are tonnes x the grade or
/// the value.
struct InfillPanels {
  /// For each of the model's parts.
  std::vector<PartPanels> parts{};
  /// The expected profit of mining each block that is expected to pay.
  double profit = 0;
  /// For each block: the share of its cell that is counted, and its chance of being ore.
  std::vector<double> counted{};
  std::vector<double> chances{};
  std::vector<int> classes{};
};

/// The selection has one cutoff, which may be minus infinity. Panels also resolve `finest`.
InfillPanels panelsOf(const DepositModel& model, const Selection& selection, double finest,
                      Monitor& monitor);

}  // namespace orestat
