#pragma once

#include <string>
#include <vector>

#include "geostat/mining/production.h"
#include "ui/report/report.h"

namespace orestat {

/// The whole against its prediction, and how often the ranges held.
std::vector<std::string> describeProduction(const ProductionCheck& check,
                                            const DepositModel& model);

/// `basis` says what was compared.
Report productionReport(const std::string& title, const ProductionCheck& check,
                        const DepositModel& model, const std::vector<std::string>& basis);

}  // namespace orestat
