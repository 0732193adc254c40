#include "io/tables/long_table.h"

#include <set>

#include "geostat/base/names.h"
#include "io/tables/column_units.h"

namespace orestat {
namespace {

/// Each sample's rows, in the order of the table. Empty if no column tells samples apart.
std::vector<std::vector<std::size_t>> rowsBySample(const Table& table) {
  std::set<std::size_t> keys;
  for (const Role role : {Role::kHole, Role::kX, Role::kY, Role::kZ, Role::kLongitude,
                          Role::kLatitude, Role::kFrom, Role::kTo, Role::kDepth}) {
    for (const std::size_t column : table.candidates(role)) keys.insert(column);
  }
  for (const std::size_t column : table.candidates(Role::kSample)) {
    // An id that never repeats numbers the rows, and not the samples.
    const std::vector<Cell>& ids = table.columns[column];
    if (keys.empty() || std::set(ids.begin(), ids.end()).size() < ids.size()) keys.insert(column);
  }
  std::map<std::string, std::size_t> numbers;
  std::vector<std::vector<std::size_t>> samples;
  for (std::size_t row = 0; row < table.rows() && !keys.empty(); ++row) {
    std::string key;
    for (const std::size_t column : keys) key += textOf(table.columns[column][row]) + '\n';
    const auto [entry, isNew] = numbers.try_emplace(std::move(key), samples.size());
    if (isNew) samples.emplace_back();
    samples[entry->second].push_back(row);
  }
  return samples;
}

bool agreesWithin(const std::vector<std::vector<std::size_t>>& samples,
                  const std::vector<Cell>& cells) {
  return std::ranges::all_of(samples, [&](const std::vector<std::size_t>& rows) {
    return std::ranges::all_of(rows, [&](std::size_t row) { return cells[row] == cells[rows[0]]; });
  });
}

/// An element's cells, and their units, for each row of the wide table.
struct ElementColumn {
  std::string name;
  std::vector<Cell> values{};
  std::vector<Cell> units{};
  /// The largest that any row has.
  double unitSize = 0;
};

}  // namespace

bool repeatsSamples(const Table& table, std::size_t column) {
  const auto samples = rowsBySample(table);
  const auto varies = [&](const std::vector<std::size_t>& rows) {
    return !agreesWithin({rows}, table.columns[column]);
  };
  return 2 * static_cast<std::size_t>(std::ranges::count_if(samples, varies)) > samples.size();
}

Table widened(const Table& table, std::size_t elements, std::size_t values,
              const std::vector<Cell>& units, const std::vector<std::string>& spent,
              Monitor& monitor) {
  const auto samples = rowsBySample(table);
  if (samples.empty()) {
    throw Error(
        i18n("'%1' has a row for each element of '%2', but no column says which sample a row is "
             "of. Name that column Sample.",
             table.name, table.headers[elements]));
  }
  std::map<std::string, ElementColumn> byKey;
  // The row of the long table that each wide row takes its other cells from.
  std::vector<std::size_t> sources;
  for (const std::vector<std::size_t>& rows : samples) {
    monitor.stopIfCancelled();
    std::map<std::string, std::vector<std::size_t>> byElement;
    for (const std::size_t row : rows)
      byElement[nameKey(textOf(table.columns[elements][row]))].push_back(row);
    byElement.erase("");
    const std::size_t start = sources.size();
    sources.push_back(rows.front());
    for (auto& [key, own] : byElement) {
      const auto isOver = [&](std::size_t row) { return isAboveRange(table.columns[values][row]); };
      const auto isPlain = [&](std::size_t row) {
        return !isOver(row) && looksNumeric(table.columns[values][row]);
      };
      if (std::ranges::any_of(own, isPlain)) std::erase_if(own, isOver);
      ElementColumn& column = byKey[key];
      for (std::size_t k = 0; k < own.size(); ++k) {
        if (start + k == sources.size()) sources.push_back(own[k]);
        const std::string name = textOf(table.columns[elements][own[k]]);
        if (column.name.empty() || name < column.name) column.name = name;
        column.values.resize(start + k);
        column.values.push_back(table.columns[values][own[k]]);
        if (units.empty()) continue;
        column.units.resize(start + k);
        column.units.push_back(units[own[k]]);
        if (const std::optional<Unit> unit = unitSpelt(textOf(units[own[k]])))
          column.unitSize = std::max(column.unitSize, unit->size);
      }
    }
  }
  if (real(sources.size()) * real(byKey.size()) > 1e8) {
    throw Error(
        i18n("'%1' has more than 100,000,000 cells. Remove the columns that are not needed.",
             table.name));
  }

  Table wide{table.name, {}, {}, {}, table.likelyMark, {}, table.uses, table.headers[values]};
  for (const std::size_t row : sources) wide.rowNumbers.push_back(table.rowNumbers[row]);
  for (std::size_t c = 0; c < table.headers.size(); ++c) {
    if (c == elements || c == values || std::ranges::count(spent, table.headers[c]) > 0) continue;
    if (!agreesWithin(samples, table.columns[c])) {
      wide.uses.emplace_back(table.headers[c], "");
      continue;
    }
    std::vector<Cell> cells;
    for (const std::size_t row : sources) cells.push_back(table.columns[c][row]);
    wide.addColumn(table.headers[c], table.units[c], std::move(cells));
  }
  // The major elements come first, whatever the order of the rows.
  std::vector<ElementColumn> columns;
  for (auto& [key, column] : byKey) columns.push_back(std::move(column));
  std::ranges::stable_sort(columns, std::greater(), &ElementColumn::unitSize);
  const std::optional<Unit> shared = unitNamedBy(table.headerWithUnit(values));
  for (ElementColumn& column : columns) {
    column.values.resize(wide.rows());
    // Yttrium must not become a northing.
    const bool isTaken = wide.find(column.name) || hasAnyRole(column.name);
    wide.elements.push_back(isTaken ? column.name + "_" + table.headers[values] : column.name);
    wide.addColumn(wide.elements.back(), shared ? shared->symbol : "", std::move(column.values));
    column.units.resize(wide.rows());
    wide.giveUnits(wide.headers.size() - 1, column.units);
  }
  wide.uses.emplace_back(table.headers[elements], i18n("element"));
  wide.uses.emplace_back(table.headers[values], i18n("grade of each element"));
  monitor.info(i18n("'%1' has a row for each element: %2 rows hold %3 samples of %4.", table.name,
                    table.rows(), samples.size(), join(wide.elements, ", ")));
  return wide;
}

}  // namespace orestat
