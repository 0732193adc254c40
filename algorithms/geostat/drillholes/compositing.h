#pragma once

#include "geostat/base/monitor.h"
#include "geostat/drillholes/database.h"

namespace orestat {

enum class CompositeMethod { kBottomUp, kTopDown, kBench };

/// What becomes of the short piece where a domain, a bench or the assays end.
enum class ShortEnds {
  /// It counts only if it holds `minCoverage` of a whole composite.
  kDrop,
  /// One under half the length joins the longer piece beside it in its domain, or else is kept.
  kMerge,
  kKeep
};

struct CompositeOptions {
  /// Along the hole, or a bench's height.
  double length = 1;
  CompositeMethod method = CompositeMethod::kBottomUp;
  /// The elevation of any one bench's floor.
  double benchLevel = 0;
  /// Otherwise unsampled core is left out of the mean.
  bool unsampledIsZero = false;
  /// The share of a composite that must be assayed for a grade to count.
  double minCoverage = 0.5;
  ShortEnds residuals = ShortEnds::kDrop;
};

struct Composite {
  double from = 0;
  double to = 0;
  std::string domain;
  /// For each grade: its mean by length and density, and the length behind it. They are kNoValue
  /// and 0 where too little was assayed.
  std::vector<double> grades;
  std::vector<double> lengths;
  /// The mean weight of the core behind its first grade.
  double density = kNoValue;
  /// The elevation of its bench's floor, when compositing by bench.
  double bench = kNoValue;
};

/// The hole's composites that have any grade, from its first row of assays to its last. None
/// crosses a change of domain. Each grade's metal is added to `metal`, as kept or as dropped.
std::vector<Composite> compositeHole(const Hole& hole, const CompositeOptions& options,
                                     std::vector<MetalAccount>& metal);

/// `wanted`, or else the median length of the samples. It warns of a length far below the samples',
/// and throws an Error if there is no assay or would be too many composites.
double chooseCompositeLength(const std::vector<Hole>& holes, std::optional<double> wanted,
                             Monitor& monitor);

}  // namespace orestat
