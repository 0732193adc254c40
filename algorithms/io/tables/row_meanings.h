#pragma once

#include "io/tables/table.h"

// Columns that change what a row means: its unit, its element, or whether it is a sample at all.
namespace orestat {

struct RowMeaning {
  enum Kind {
    /// It marks standards and blanks, or rows that are superseded.
    kNotSamples,
    /// It holds < and >.
    kBound,
    kUnit,
    /// The table is long: it has a row for each element of each sample.
    kElement,
    /// It may matter, but only the user can say how: a priority, a datum or a north.
    kDoubt
  };

  Kind kind;
  std::size_t column;
  /// The columns that it qualifies; for kNotSamples, the rows that it marks.
  std::vector<std::size_t> targets{};
};

/// Whether a column with this name could have such a meaning.
bool mayChangeRows(const std::string& header);
std::vector<RowMeaning> findRowMeanings(const Table& table);

/// The table with one row for each sample and one unit for each column, and with re-assays in place
/// of values above the lab's range. Logs each change, and warns of what it cannot use.
Table interpreted(Table table, Monitor& monitor);

/// The first few different values of a column, for a message.
std::string examplesOf(const std::vector<Cell>& cells);

}  // namespace orestat
