#pragma once

#include <string>
#include <vector>

#include "geostat/mining/model_change.h"
#include "ui/report/report.h"

namespace orestat {

/// The steps that a scope's table has: the moves between classes only where it is one class.
std::vector<ChangeSteps::Step> stepsShown(const Scope& scope);

/// The two figures, the largest causes, and whether the change lies within the earlier range.
std::vector<std::string> describeChange(const ModelChange& change);

/// `basis` says how the two models were counted.
Report changeReport(const std::string& title, const ModelChange& change,
                    const std::vector<std::string>& basis, const std::string& lengthUnit);

}  // namespace orestat
