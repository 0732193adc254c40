#pragma once

#include <optional>
#include <string>
#include <vector>

#include "geostat/resources/part_plan.h"

namespace orestat {

/// One group's blocks, and every decision for them. A resource without groups is one group.
struct GroupPlan {
  DepositGroup group;
  AreaSummary area;
  VariableLayout layout;
  /// Those that have blocks and ore.
  std::vector<PartPlan> parts{};
  /// By cell, and within a cell by domain. Their parts count along `parts`.
  std::vector<DepositBlock> blocks{};
  /// Points across a block, for the simulation.
  int discretisation = 2;
  Findings findings{};
};

/// Among several groups, a part that has too few samples is left out and does not stop the rest.
/// Throws an Error that names the group and the domain.
GroupPlan planGroup(const SampleGroup& group, const ResourceOptions& options, Monitor& monitor);

}  // namespace orestat
