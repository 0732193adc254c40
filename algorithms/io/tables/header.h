#pragma once

#include "io/tables/sheet.h"

namespace orestat {

/// The rows that say what a sheet's columns are.
struct Header {
  /// One for each column, and all different.
  std::vector<std::string> names;
  /// One for each column; empty where it has none.
  std::vector<std::string> units;
  /// The indices of its first row, and of the row after its last.
  std::size_t first = 0;
  std::size_t end = 0;

  /// Finds the row of names, unless `rowNumber` is above 0, and joins the rows around it that hold
  /// further names, units, methods or detection limits.
  static Header of(const Sheet& sheet, const std::string& name, std::size_t rowNumber);
};

std::size_t numbersIn(const Sheet::Row& row);
/// A rule under the column names, or a row of units in which no column has one.
bool isDashes(const Sheet::Row& row);

}  // namespace orestat
