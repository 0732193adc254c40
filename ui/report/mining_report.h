#pragma once

#include "geostat/mining/mining_plan.h"
#include "ui/report/report.h"

namespace orestat {

std::string describeLevels(const ShapeRules& rules);
/// What the shapes keep to, as it follows "shapes that are". `unit` is of length, and may be empty.
std::string describeRules(const ShapeRules& rules, const std::string& unit);
/// Names the shapes that have a neck, and those that are under size.
std::vector<std::string> describeNarrowShapes(const MiningPlan& plan);
/// What the ore shapes hold, and how near the best they are.
std::vector<std::string> describePlan(const MiningPlan& plan);

/// `rules` has a sentence on each thing that decided the shapes.
Report miningReport(const std::string& title, const MiningPlan& plan,
                    const std::vector<std::string>& rules);

}  // namespace orestat
