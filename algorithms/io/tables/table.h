#pragma once

#include "io/layers/layer.h"
#include "io/tables/column_roles.h"
#include "io/tables/sheet.h"

namespace orestat {

/// Named columns, from a file or a layer.
struct Table {
  std::string name;
  std::vector<std::string> headers;
  std::vector<std::vector<Cell>> columns;
  std::vector<std::size_t> rowNumbers;
  DecimalMark likelyMark = DecimalMark::kDetect;
  /// The row of units below the headers, if there is one. It may be shorter than they are.
  std::vector<std::string> units{};

  /// Finds the header (unless `headerRow` is above 0), and drops titles, units, comments and
  /// totals.
  static Table of(Sheet sheet, const std::string& name, std::size_t headerRow, Monitor& monitor);
  /// A point layer that has no columns for its coordinates gains x and y, and z if it has Z.
  static Table of(const Layer& layer, Monitor& monitor);

  [[nodiscard]] std::size_t rows() const { return rowNumbers.size(); }
  /// The header, followed in brackets by what the row of units says.
  [[nodiscard]] std::string headerWithUnit(std::size_t column) const;
  /// The row of units, as metadata from which a table of the layer gets it back.
  [[nodiscard]] Metadata unitsAsMetadata() const;
  /// The exact name first, then ignoring letter case, punctuation and units.
  [[nodiscard]] std::optional<std::size_t> find(const std::string& header) const;
  /// Whether the column has one of the role's usual names. Its row of units counts, and a Y among
  /// other elements is yttrium.
  [[nodiscard]] bool serves(std::size_t column, Role role) const;
  /// The columns that serve the role, or else those whose names suggest it. A copy of an earlier
  /// one is left out.
  [[nodiscard]] std::vector<std::size_t> candidates(Role role) const;
  /// `given` if it is not empty, else the one candidate. Errors name `parameter` as the cure.
  [[nodiscard]] std::optional<std::size_t> find(Role role, const std::string& given,
                                                const char* parameter) const;
  [[nodiscard]] std::size_t require(Role role, const std::string& given,
                                    const char* parameter) const;
  [[nodiscard]] std::size_t require(const std::string& header, const char* parameter) const;

  /// Most of its values are numbers, and it is no identifier.
  [[nodiscard]] bool isNumeric(std::size_t column) const;
  /// Logs whatever was not a plain number.
  [[nodiscard]] NumberColumn numbers(std::size_t column, NumberRules rules, Monitor& monitor) const;
  /// A missing-value code counts only far from the other values: -99 is a fine elevation.
  [[nodiscard]] std::vector<double> coordinates(std::size_t column, const NumberRules& rules,
                                                Monitor& monitor) const;
};

}  // namespace orestat
