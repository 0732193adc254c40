#pragma once

#include <vector>

#include "geostat/structure/fault_trace.h"

namespace orestat {

/// The traces of faults, as the user drew them.
struct FaultLines {
  std::vector<std::vector<Point>> lines{};
  /// On a map, so that each fault is vertical. Otherwise they are on the section, and square to it.
  bool inPlan = false;
};

/// Where a place lies among the faults.
struct FaultSide {
  /// Its side of each fault that runs right through the holes. Equal lists make one fault block.
  std::vector<bool> block{};
  /// For each fault that dies out among the holes, the share of a full turn that it subtends. That
  /// jumps by 1 across the fault, and is continuous around its tip.
  std::vector<double> turns{};
};

class FaultBlocks {
 public:
  FaultBlocks() = default;
  /// The faults end as traceFaults finds.
  FaultBlocks(const std::vector<std::vector<Point>>& lines, const std::vector<Point>& holes,
              double spacing)
      : faults_(traceFaults(lines, holes, spacing)) {}

  [[nodiscard]] FaultSide sideOf(Point place) const;

 private:
  std::vector<FaultTrace> faults_;
};

}  // namespace orestat
