#pragma once

#include "geostat/variogram/experimental.h"
#include "geostat/variogram/model.h"
#include "ui/report/report.h"

namespace orestat {

/// The lags as dots sized by their pairs and, if there is one, the model along each direction.
/// `a` and `b` pick the model's variables.
Chart variogramChart(const ExperimentalVariogram& variogram, const VariogramModel* model,
                     std::size_t a = 0, std::size_t b = 0);

std::string directionName(const Direction& direction);

void addVariogramMap(Report& report, const VariogramMap& map);

/// For a model whose sill was not fitted to the chart's dots, and so can look like a bad fit.
void explainDeclusteredSill(Report& report);

}  // namespace orestat
