#pragma once

#include <functional>
#include <string>

#include "geostat/counting/statement.h"
#include "processing/framework/run.h"

namespace orestat {

inline constexpr auto kOutputTable =
    Parameter{Parameter::kTableOut, "OUTPUT_TABLE", Tr("Resource table"),
              Tr("Tonnes, grade and metal above each cutoff, from the "
                 "realisations, with P10, P50 and P90.")}
        .optional();
inline constexpr auto kResourceReport =
    Parameter{Parameter::kFileOut, "OUTPUT_REPORT", Tr("Report"),
              Tr("The resource, and each decision with its reason.")}
        .of("HTML files (*.html);;PDF files (*.pdf)")
        .optional();

/// A column, and how a row of a part fills it.
struct TableColumn {
  Column column;
  std::function<Cell(const Statement::Part&, const Resource&)> cell;
};

std::vector<TableColumn> columnsOf(const Statement& statement);

/// Logs a statement's totals and, if the output is wanted, writes it as a table. Each part has a
/// row for each cutoff; the rows that sum over groups, domains, classes or shapes say "total"
/// there.
void writeStatement(Run& run, const Parameter& output, const Statement& statement,
                    const std::string& title);

}  // namespace orestat
