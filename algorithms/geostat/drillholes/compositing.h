#pragma once

#include "geostat/drillholes/database.h"

namespace orestat {

enum class CompositeMethod { kBottomUp, kTopDown, kBench };

struct CompositeOptions {
  /// Along the hole, or a bench's height.
  double length = 1;
  CompositeMethod method = CompositeMethod::kBottomUp;
  /// The elevation of any one bench's floor.
  double benchLevel = 0;
  /// Otherwise unsampled core is left out of the mean.
  bool unsampledIsZero = false;
};

struct Composite {
  double from = 0;
  double to = 0;
  std::string domain;
  /// For each grade: its mean by length and density, the length behind it, and that length times
  /// its density.
  std::vector<double> grades;
  std::vector<double> lengths;
  std::vector<double> masses;
};

/// Every piece of the hole, however little of it was sampled. None crosses a change of domain.
std::vector<Composite> compositeHole(const Hole& hole, const CompositeOptions& options);

}  // namespace orestat
