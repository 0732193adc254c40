#pragma once

#include <string>

#include "geostat/counting/statement.h"
#include "processing/framework/run.h"

namespace orestat {

/// Logs a statement's totals and, if the output is wanted, writes it as a table. Each part has a
/// row for each cutoff; the rows that sum over groups, domains or classes say "total" there.
void writeStatement(Run& run, const Parameter& output, const Statement& statement,
                    const std::string& title);

}  // namespace orestat
