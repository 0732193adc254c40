#pragma once

#include <vector>

#include "geostat/geometry/grid.h"
#include "geostat/samples/samples.h"

namespace orestat {

/// One domain's part of a cell, as it is written. Where the kriging's search found too few
/// samples the block is not counted, and only its place is known. Without an element, every member
/// that describes the grade describes the thickness.
struct ResourceBlock {
  std::size_t cell = 0;
  /// Indices of the group and of the domain; 0 where there are none.
  std::size_t group = 0;
  std::size_t domain = 0;
  /// Whether its domain holds more of the cell than any other does.
  bool isLargest = true;
  bool isCounted = false;
  /// The share of the cell that is counted in this block, and in all the cell's blocks together.
  double fraction = kNoValue;
  double cellFraction = kNoValue;

  /// The simulated mean, or the kriged grade if a model of the grades was given; and its variance.
  double estimate = kNoValue;
  double variance = kNoValue;
  /// Weighted by each realisation's tonnes, so that the blocks add up to the table.
  double simulatedMean = kNoValue;
  double kriged = kNoValue;
  /// Over the realisations in which the block holds any ore.
  double q5 = kNoValue;
  double q95 = kNoValue;
  /// For each cutoff, the share of the realisations in which the block is ore.
  std::vector<double> probabilities{};
  /// The simulated means of the further elements, then of the equivalent if there is one.
  std::vector<double> otherGrades{};

  double thickness = kNoValue;
  double density = kNoValue;
  double tonnes = kNoValue;
  /// To the nearest hole.
  double distance = kNoValue;
  /// kNone if no classes were asked for.
  int resourceClass = kNone;
};

/// Takes a resource's blocks. This base ignores them.
class BlockSink {
 public:
  virtual ~BlockSink() = default;
  /// Called once, before any block.
  virtual void begin(const Grid& /*grid*/, const std::vector<double>& /*cutoffs*/) {}
  /// Blocks come group by group, and within a group in the order of their cells.
  virtual void write(const ResourceBlock& /*block*/) {}
};

}  // namespace orestat
