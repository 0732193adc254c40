#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "geostat/counting/counted_block.h"
#include "geostat/counting/finding.h"

namespace orestat {

/// Tonnes, and tonnes x the main grade, over the realisations.
struct Amount {
  Spread tonnes{};
  Spread metal{};
};

/// What one constraint left of those before it, at the base cutoff.
struct CountStep {
  enum Kind { kModel, kBoundary, kDepletion, kShapes, kMiningWidth, kCutoff, kCondition };

  Kind kind;
  Amount left{};
  /// Negative where it adds tonnes, as a mining width does.
  Amount removed{};
};

struct Count {
  Cutoffs cutoffs{};
  Statement statement{};
  /// At close cutoffs, if it was asked for.
  std::vector<Resource> curve{};
  /// The whole model, and then each constraint that the selection has. The last is the statement.
  std::vector<CountStep> steps{};
  /// In shapes: what they hold that fails the base cutoff or the condition, and what passes both
  /// outside them.
  Amount wasteInside{};
  Amount oreOutside{};
  /// What passes the base cutoff but fails the condition.
  Amount failingCondition{};
  /// For each group and then for all: the ground that is left after depletion, with no cutoff.
  std::vector<Amount> ground{};
  /// For each group, the area that is mined out.
  std::vector<double> minedAreas{};
  Findings findings{};
};

struct CountOutputs {
  /// Null if the blocks are not wanted.
  BlockSink* blocks = nullptr;
  bool withCurve = false;
};

/// Throws an Error if the selection contradicts itself or does not suit the model. The model needs
/// no blocks yet, so that a mistake is found before the work of estimating them.
void requireSound(const Selection& selection, const DepositModel& model);

/// Counts a deposit model. Memory follows the blocks, but not the blocks times the realisations.
/// The result has the same bits on any number of threads. Throws an Error if no ground is left.
Count count(const DepositModel& model, const Selection& selection, Monitor& monitor,
            const CountOutputs& outputs = {});

}  // namespace orestat
