#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "geostat/geometry/space.h"
#include "geostat/mining/infill_plan.h"
#include "ui/report/report.h"

namespace orestat {

/// What is said around a plan.
struct InfillContext {
  const DepositModel& model;
  /// Of the gains, such as "t Zn". Empty for money.
  std::string unit{};
  /// Of a hole. For the first aim it is in the gains' unit.
  std::optional<double> cost{};
  bool hasCutoff = true;
  int targetClass = kNone;
  /// For each hole. Both may be empty.
  std::vector<std::string> names{};
  std::vector<Point3> targets{};
  std::vector<Ring> outlines{};
};

/// What the holes achieve, how a user's plan compares, and where drilling stops paying.
std::vector<std::string> describeInfill(const InfillPlan& plan, const InfillContext& context);

/// `basis` says under which rules they were placed.
Report infillReport(const std::string& title, const InfillPlan& plan, const InfillContext& context,
                    const std::vector<std::string>& basis);

}  // namespace orestat
