#pragma once

#include <span>
#include <vector>

#include "geostat/counting/selection.h"
#include "geostat/deposit/deposit_model.h"

namespace orestat {

/// Ore as a mean over the realisations. Unlike a P10, it can be split up and added again.
struct MeanOre {
  double tonnes = 0;
  /// Tonnes x grade, of each element. It is empty until something is added.
  std::vector<double> metal{};

  MeanOre& add(const MeanOre& other, double share = 1);
  [[nodiscard]] MeanOre times(double share) const { return MeanOre().add(*this, share); }
  [[nodiscard]] double metalOf(std::size_t element) const {
    return element < metal.size() ? metal[element] : 0;
  }
};

/// A whole cell of one block.
struct BlockOre {
  /// What passes the cutoff and meets the condition.
  MeanOre ore{};
  /// Of all its rock, ore or not. The grade is the main one, and has no value without tonnes.
  double tonnes = 0;
  double grade = kNoValue;
};

/// For each block, at the selection's first cutoff. Its polygons are not applied. `classes` is
/// empty or has one for each block, and the metal is that of `elements`, in their order.
std::vector<BlockOre> meanOreOfBlocks(const DepositModel& model, const Selection& selection,
                                      std::span<const int> classes,
                                      std::span<const std::size_t> elements, Monitor& monitor);

}  // namespace orestat
