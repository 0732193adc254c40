#pragma once

#include <vector>

#include "geostat/counting/counter.h"
#include "geostat/counting/selector.h"

namespace orestat {

/// A block as it is written: what is counted of it, summed up over the realisations. Without a main
/// grade, every member that describes the grade describes the thickness.
struct CountedBlock {
  /// Among the model's blocks. If that one is not estimated, only the next three members are known.
  std::size_t index = 0;
  /// The share of the cell that is counted in this block, and in all its group's blocks there.
  double fraction = kNoValue;
  double cellFraction = kNoValue;
  /// Whether its domain holds more of the cell than any other does.
  bool isLargest = true;

  /// The simulated mean and its variance, unless the estimate puts kriged ones in their place.
  double estimate = kNoValue;
  double variance = kNoValue;
  /// Weighted by each realisation's tonnes, so that the blocks add up to the table.
  double simulatedMean = kNoValue;
  /// Only the estimate itself knows it.
  double kriged = kNoValue;
  /// Over the realisations in which the block holds any ore.
  double q5 = kNoValue;
  double q95 = kNoValue;
  /// For each cutoff, the share of the realisations in which it is above it and meets the
  /// condition.
  std::vector<double> probabilities{};
  /// The mean of each of the contents.
  std::vector<double> contents{};
  /// Of each of the model's further variables, by tonnes, over the realisations that have it.
  std::vector<double> others{};
  /// For each rock, the share of the block's volume that it is expected to fill.
  std::vector<double> rockChances{};

  double thickness = kNoValue;
  double density = kNoValue;
  double tonnes = kNoValue;
  /// The share of the realisations in which it has any thickness.
  double oreShare = kNoValue;
  /// Of most of the block. kNone without classes, or without shapes.
  int resourceClass = kNone;
  int shape = kNone;

  /// kNone without rocks.
  [[nodiscard]] int likeliestRock() const;
  /// Fills in all that the realisations decide. The fraction is set already.
  void summarise(const SelectedBlock& block, const std::vector<double>& cutoffs, bool hasGrade);
};

/// Takes the blocks of a count, but for those of which nothing is counted.
class BlockSink {
 public:
  virtual ~BlockSink() = default;
  /// Called once, before any block. `shapes` has the name of each.
  virtual void begin(const DepositModel& model, const Cutoffs& cutoffs,
                     const std::vector<std::string>& shapes) = 0;
  /// They come in the model's order.
  virtual void write(const CountedBlock& block) = 0;
};

/// What maps and checks need of a block. Grades and tonnes are means over the realisations.
struct MappedBlock {
  std::size_t cell;
  double estimate;
  double thickness;
  double tonnes;
  /// The share of the realisations in which it has any thickness.
  double oreShare;
  /// To the nearest hole.
  double distance;
  double spacing;
  int resourceClass;
  /// Whether its domain holds more of the cell than any other does.
  bool isLargest;
  int rock = kNone;
};

/// For each group.
using MappedBlocks = std::vector<std::vector<MappedBlock>>;

/// Keeps that much of the estimated blocks, on their way to another sink.
class BlockMapper final : public BlockSink {
 public:
  /// `next` may be null.
  BlockMapper(MappedBlocks& kept, BlockSink* next) : kept_(kept), next_(next) {}

  void begin(const DepositModel& model, const Cutoffs& cutoffs,
             const std::vector<std::string>& shapes) override;
  void write(const CountedBlock& block) override;

 private:
  MappedBlocks& kept_;
  BlockSink* next_;
  const DepositModel* model_ = nullptr;
};

}  // namespace orestat
