#pragma once

#include "io/tables/table.h"

// Tables with one row for each element of each sample.
namespace orestat {

/// Whether most samples have rows with several values of this column.
bool repeatsSamples(const Table& table, std::size_t column);

/// One row for each sample, and one column for each element. A repeat gets a row of its own, unless
/// it replaces a value above the lab's range. `units` is empty, or has one for each row. Other
/// columns are kept if they agree within every sample, and are not among `spent`.
Table widened(const Table& table, std::size_t elements, std::size_t values,
              const std::vector<Cell>& units, const std::vector<std::string>& spent,
              Monitor& monitor);

}  // namespace orestat
