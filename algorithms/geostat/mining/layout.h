#pragma once

#include "geostat/mining/steps.h"

namespace orestat {

/// What one seam or bench is expected to hold, over all realisations.
struct ValuedGround {
  Grid grid;
  /// For each cell, by unit of area: the tonnes, and tonnes x what the cutoffs apply to. kNoValue
  /// where there is no block.
  Cells<double> tonnes;
  Cells<double> worth;
  /// The modelled ground that is not mined out.
  Polygon standing;
  Polygon mined{};
  /// No shape may touch it.
  Polygon barred{};
  /// Cells that the ground's edge runs through, where nothing says how.
  Polygon fringe{};
};

struct LaidShape {
  Polygon polygon;
  /// The index of the highest cutoff that it was chosen by. Nothing for waste.
  std::optional<std::size_t> bin{};
  /// The elevation of the level that it stands on, if there is one.
  double level = kNoValue;
  /// Whether the least rectangle cannot be slid from each of its parts to the others.
  bool hasNeck = false;
  /// Whether trimming at the edge has left no room in it for a whole least rectangle.
  bool isUnderSize = false;
};

/// The expected value of the best shapes of one least width.
struct WidthValue {
  double width;
  double value;
};

/// Values are tonnes x (grade - the lowest cutoff).
struct Layout {
  /// The ore from the top left on, and then the waste. Together they are the standing ground.
  std::vector<LaidShape> shapes{};
  /// Whether the least shape fits anywhere, and whether it does so clear of the barred ground.
  bool fits = false;
  bool fitsUnbarred = false;
  double value = 0;
  /// No shapes that keep the rules on the same lattice are worth more.
  double bound = 0;
  /// Of the cells that would pay, but which no shape may take because the edge runs through them.
  double edgeValue = 0;
  /// From one step to twice the least width, if it was asked for.
  std::vector<WidthValue> byWidth{};
};

/// The shapes of greatest value at the lowest cutoff, which each further cutoff splits again.
Layout layOut(const ValuedGround& ground, const Steps& steps, std::span<const double> cutoffs,
              bool withWidths, Monitor& monitor);

}  // namespace orestat
