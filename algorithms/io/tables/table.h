#pragma once

#include "io/layers/layer.h"
#include "io/tables/angle_text.h"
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
  /// For each column, what the header's other rows, a column of units or its own cells say.
  std::vector<std::string> units{};
  /// What reading has made of a column, by its header. It may no longer be among the columns.
  std::vector<std::pair<std::string, std::string>> uses{};
  /// Of a table that had a row for each element: its column of values, and those that it became.
  std::string longColumn{};
  std::vector<std::string> elements{};

  /// Finds the header (unless `headerRow` is above 0), and drops titles, units, comments and
  /// totals.
  static Table of(Sheet sheet, const std::string& name, std::size_t headerRow, Monitor& monitor);
  /// Only these columns.
  static Table of(const Layer& layer, const std::vector<std::size_t>& columns, Monitor& monitor);
  /// A point layer that has no columns for its coordinates gains x and y, and z if it has Z.
  static Table of(const Layer& layer, Monitor& monitor);

  void addColumn(std::string header, std::string unit, std::vector<Cell> cells);
  void removeColumn(const std::string& header);
  /// `indices` rise.
  void removeRows(std::span<const std::size_t> indices);
  /// Gives each number of a column the unit in its row. Throws an Error if they contradict the
  /// header, or differ and leave a number without one.
  void giveUnits(std::size_t column, const std::vector<Cell>& ofRows);
  /// A column whose header names no unit takes the one that its cells state.
  void takeUnitsFromCells();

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
  /// Those that serve it and those that suggest it.
  [[nodiscard]] std::vector<std::size_t> everyCandidate(Role role) const;
  [[nodiscard]] std::vector<std::size_t> withoutCopies(std::vector<std::size_t> found) const;
  /// Nothing for none. Several are an Error that names `parameter` as the cure.
  [[nodiscard]] std::optional<std::size_t> onlyOf(std::span<const std::size_t> found,
                                                  const char* parameter) const;
  /// `given` if it is not empty, else the one candidate. Errors name `parameter` as the cure.
  [[nodiscard]] std::optional<std::size_t> find(Role role, const std::string& given,
                                                const char* parameter) const;
  [[nodiscard]] std::size_t require(Role role, const std::string& given,
                                    const char* parameter) const;
  [[nodiscard]] std::size_t require(const std::string& header, const char* parameter) const;

  /// Most of its values are numbers, and it is no identifier.
  [[nodiscard]] bool isNumeric(std::size_t column) const;
  /// Logs whatever was not a plain number.
  [[nodiscard]] NumberColumn numbers(std::size_t column, const NumberRules& rules,
                                     Monitor& monitor) const;
  /// The column's cells, with a number for each angle that is written in another way.
  [[nodiscard]] std::vector<Cell> withAngles(std::size_t column, Angle kind) const;
  /// The same as `numbers`, for a column of azimuths or dips.
  [[nodiscard]] NumberColumn angles(std::size_t column, Angle kind, const NumberRules& rules,
                                    Monitor& monitor) const;
  [[nodiscard]] std::string rowName(std::size_t row) const {
    return i18n("row %1", rowNumbers[row]);
  }
  /// A missing-value code counts only far from the other values: -99 is a fine elevation.
  [[nodiscard]] std::vector<double> coordinates(std::size_t column, const NumberRules& rules,
                                                Monitor& monitor) const;

 private:
  [[nodiscard]] NumberColumn read(std::span<const Cell> cells, std::size_t column,
                                  NumberRules rules, Monitor& monitor) const;
};

}  // namespace orestat
