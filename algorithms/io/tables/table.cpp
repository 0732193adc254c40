#include "io/tables/table.h"

#include <array>
#include <set>

#include "io/tables/column_units.h"

namespace orestat {
namespace {

using Row = Sheet::Row;

constexpr auto kUnitKey = "unit_of_";

std::size_t numbersIn(const Row& row) { return std::ranges::count_if(row.cells, looksNumeric); }

std::size_t wordsIn(const Row& row) {
  return std::ranges::count_if(row.cells, [](const std::string& cell) {
    return !looksNumeric(cell) && !looksMissing(cell);
  });
}

/// The row near the top that has the most different words, with known names counting extra.
std::size_t findHeader(const std::vector<Row>& rows, const std::string& name) {
  std::optional<std::size_t> best;
  std::size_t bestScore = 0;
  std::size_t widest = 0;
  const std::size_t searched = std::min<std::size_t>(rows.size(), 60);
  for (std::size_t i = 0; i < searched; ++i) {
    const std::vector<std::string>& cells = rows[i].cells;
    widest = std::max(widest, numbersIn(rows[i]));
    const auto known = static_cast<std::size_t>(std::ranges::count_if(cells, hasAnyRole));
    if (numbersIn(rows[i]) > (known > 0 ? cells.size() / 2 : 0)) continue;
    const std::size_t score = std::set(cells.begin(), cells.end()).size() + 2 * known;
    if (wordsIn(rows[i]) == 0 || score <= bestScore) continue;
    bestScore = score;
    best = i;
  }
  if (!best || rows[*best].cells.size() < widest / 2 + 1) {
    throw Error(i18n(
        "'%1' has no row of column names near its top. Add one, or set HEADER_ROW or DELIMITER.",
        name));
  }
  return *best;
}

bool isTotal(const Row& row) {
  static constexpr std::array<std::string_view, 11> kWords{
      "total",      "totals", "sum",  "mean", "average", "subtotal",
      "grandtotal", "合计",   "总计", "小计", "平均"};
  const auto first =
      std::ranges::find_if(row.cells, [](const std::string& cell) { return !cell.empty(); });
  return first->size() < 16 && std::ranges::count(kWords, plainName(*first)) > 0;
}

/// A rule under the column names, or a row of units in which no column has one.
bool isDashes(const Row& row) {
  return std::ranges::all_of(row.cells, [](const std::string& cell) {
    return cell.find_first_not_of("-=()[]") == std::string::npos || cell == "\u2013" ||
           cell == "\u2014" || cell == "\uff0d";
  });
}

/// A units row has words where the rows below it have numbers.
bool isUnits(const Row& row, std::span<const Row> below) {
  if (numbersIn(row) > 0) return false;
  return std::ranges::any_of(
      below.first(std::min<std::size_t>(below.size(), 20)), [&](const Row& other) {
        for (std::size_t i = 0; i < std::min(row.cells.size(), other.cells.size()); ++i) {
          if (!looksMissing(row.cells[i]) && looksNumeric(other.cells[i])) return true;
        }
        return false;
      });
}

bool sameValue(const Cell& a, const Cell& b) {
  const auto number = parseNumber(textOf(a));
  return a == b || (number && number == parseNumber(textOf(b)));
}

std::vector<std::string> distinctHeaders(std::vector<std::string> cells) {
  if (cells.front().starts_with('#') && cells.front().size() > 1)
    cells.front() = trimmed(cells.front().substr(1));
  std::set<std::string> taken;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    std::ranges::replace(cells[i], '\n', ' ');
    const std::string stem = cells[i].empty() ? compose("column_%1", i + 1) : cells[i];
    cells[i] = stem;
    for (int copy = 2; !taken.insert(lowerCase(cells[i])).second; ++copy)
      cells[i] = compose("%1 (%2)", stem, copy);
  }
  return cells;
}

}  // namespace

Table Table::of(Sheet sheet, const std::string& name, std::size_t headerRow, Monitor& monitor) {
  std::vector<Row>& rows = sheet.rows;
  if (rows.empty()) throw Error(i18n("'%1' is empty. Check that it is the right file.", name));
  std::size_t header = 0;
  if (headerRow > 0) {
    header = std::ranges::find(rows, headerRow, &Row::number) - rows.begin();
    if (header == rows.size())
      throw Error(i18n("'%1' has nothing in row %2. Correct HEADER_ROW.", name, headerRow));
  } else if (!sheet.headerFirst) {
    header = findHeader(rows, name);
  }
  if (header > 0)
    monitor.info(i18n("'%1': the column names are in row %2; the rows above are skipped.", name,
                      rows[header].number));
  const std::vector<std::string>& names = rows[header].cells;
  if (real(names.size()) * real(rows.size()) > 1e8) {
    throw Error(i18n(
        "'%1' has more than 100,000,000 cells. Remove the columns that are not needed.", name));
  }
  Table table{name,
              distinctHeaders(names),
              std::vector<std::vector<Cell>>(names.size()),
              {},
              sheet.likelyMark};
  for (std::size_t i = header + 1; i < rows.size(); ++i) {
    monitor.stopIfCancelled();
    Row& row = rows[i];
    const bool isComment = row.cells.front().starts_with('#') && numbersIn(row) == 0;
    if (isComment || isDashes(row) || row.cells == names) continue;
    if (table.rows() == 0 && isUnits(row, std::span(rows).subspan(i + 1))) {
      monitor.info(i18n("'%1': row %2 (%3) is taken as units and skipped.", name, row.number,
                        join(row.cells, ", ")));
      if (table.units.empty()) table.units = row.cells;
      continue;
    }
    if (isTotal(row)) {
      monitor.warn(i18n("'%1': row %2 looks like a total and is skipped.", name, row.number));
      continue;
    }
    if (row.cells.size() > names.size()) {
      throw Error(i18n(
          "'%1', row %2, column %3: '%4' has no column name. Name the column, quote any text or "
          "decimal comma that holds the delimiter, or set DELIMITER or HEADER_ROW.",
          name, row.number, row.cells.size(), row.cells.back()));
    }
    if (sheet.fullRows && row.cells.size() < names.size()) {
      throw Error(
          i18n("'%1', row %2: there are %3 values for %4 variables. Give a missing value a code "
               "such as -999.",
               name, row.number, row.cells.size(), names.size()));
    }
    row.cells.resize(names.size());
    for (std::size_t c = 0; c < names.size(); ++c) {
      table.columns[c].push_back(row.cells[c].empty() ? Cell() : Cell(std::move(row.cells[c])));
    }
    row.cells = std::vector<std::string>();
    table.rowNumbers.push_back(row.number);
  }
  if (table.rows() == 0)
    throw Error(i18n("'%1' has no rows below its column names. Check HEADER_ROW.", name));

  // One column that shows its decimal mark speaks for those that do not.
  std::set<DecimalMark> shown;
  for (const std::vector<Cell>& column : table.columns) {
    for (std::size_t i = 0; i < std::min<std::size_t>(column.size(), 1000); ++i)
      shown.insert(markShownBy(column[i]));
  }
  shown.erase(DecimalMark::kDetect);
  if (shown.size() == 1) table.likelyMark = *shown.begin();
  return table;
}

Table Table::of(const Layer& layer, Monitor& monitor) {
  Table table{layer.name(), layer.columnNames(), {}, {}};
  const std::size_t fields = table.headers.size();
  for (const std::string& header : table.headers) {
    const auto unit = layer.metadata().find(kUnitKey + header);
    table.units.push_back(unit == layer.metadata().end() ? "" : unit->second);
  }
  std::vector<std::size_t> axes;
  const std::size_t dimensions = layer.kind() != GeometryKind::kPoint ? 0 : layer.hasZ() ? 3 : 2;
  for (std::size_t axis = 0; axis < dimensions; ++axis) {
    const Role role = std::array{Role::kX, Role::kY, Role::kZ}[axis];
    bool served = false;
    for (std::size_t c = 0; c < fields; ++c) served = served || table.serves(c, role);
    if (!served) axes.push_back(axis);
  }
  for (const std::size_t axis : axes) table.headers.emplace_back(1, "xyz"[axis]);
  table.columns.resize(table.headers.size());
  layer.forEach({}, monitor, [&](const Feature& feature) {
    for (std::size_t c = 0; c < fields; ++c) table.columns[c].push_back(feature.cell(c));
    const std::vector<Vertex> vertices = axes.empty() ? std::vector<Vertex>() : feature.vertices();
    for (std::size_t c = 0; c < axes.size(); ++c) {
      table.columns[fields + c].emplace_back(
          vertices.empty()
              ? kNoValue
              : std::array{vertices[0].at.x, vertices[0].at.y, vertices[0].z}[axes[c]]);
    }
    table.rowNumbers.push_back(table.rows() + 1);
  });
  return table;
}

std::string Table::headerWithUnit(std::size_t column) const {
  if (column >= units.size() || looksMissing(units[column])) return headers[column];
  const bool bracketed = units[column].starts_with('(') || units[column].starts_with('[');
  return compose(bracketed ? "%1 %2" : "%1 (%2)", headers[column], units[column]);
}

Metadata Table::unitsAsMetadata() const {
  Metadata metadata;
  for (std::size_t c = 0; c < std::min(units.size(), headers.size()); ++c) {
    if (!looksMissing(units[c])) metadata[kUnitKey + headers[c]] = units[c];
  }
  return metadata;
}

std::optional<std::size_t> Table::find(const std::string& header) const {
  for (const auto simplify :
       {+[](const std::string& text) { return text; },
        +[](const std::string& text) { return lowerCase(text); }, &plainName}) {
    if (std::ranges::count(headers, simplify(header), simplify) != 1) continue;
    return std::ranges::find(headers, simplify(header), simplify) - headers.begin();
  }
  return std::nullopt;
}

std::size_t Table::require(const std::string& header, const char* parameter) const {
  if (const auto column = find(header)) return *column;
  throw Error(i18n("'%1' has no single column '%2'. Set %3 to one of: %4.", name, header, parameter,
                   join(headers, ", ")));
}

bool Table::serves(std::size_t column, Role role) const {
  if (!hasRole(headerWithUnit(column), role)) return false;
  if (role != Role::kY || plainName(headers[column]) != "y") return true;
  const auto isX = [&](std::size_t c) { return c < headers.size() && serves(c, Role::kX); };
  if (isX(column - 1) || isX(column + 1) || std::ranges::none_of(headers, namesAnElement))
    return true;
  bool hasX = false;
  bool hasOtherY = false;
  for (std::size_t c = 0; c < headers.size(); ++c) {
    hasX = hasX || isX(c);
    hasOtherY = hasOtherY || (c != column && hasRole(headerWithUnit(c), Role::kY));
  }
  return hasX && !hasOtherY;
}

std::vector<std::size_t> Table::candidates(Role role) const {
  std::vector<std::size_t> found;
  const auto add = [&](std::size_t c) {
    if (found.empty() || !std::ranges::equal(columns[c], columns[found.front()], sameValue))
      found.push_back(c);
  };
  for (std::size_t c = 0; c < headers.size(); ++c) {
    if (serves(c, role)) add(c);
  }
  if (!found.empty()) return found;
  const bool ofNumbers = role != Role::kHole && role != Role::kRock;
  for (std::size_t c = 0; c < headers.size(); ++c) {
    const bool suggested = !hasRole(headers[c], role) && suggestsRole(headerWithUnit(c), role);
    if (suggested && (!ofNumbers || std::ranges::any_of(columns[c], looksNumeric))) add(c);
  }
  return found;
}

std::optional<std::size_t> Table::find(Role role, const std::string& given,
                                       const char* parameter) const {
  if (!given.empty()) return require(given, parameter);
  const std::vector<std::size_t> found = candidates(role);
  if (found.size() > 1) {
    throw Error(i18n("In '%1', both '%2' and '%3' could be the column meant. Set %4 to say which.",
                     name, headers[found[0]], headers[found[1]], parameter));
  }
  return found.empty() ? std::nullopt : std::optional(found.front());
}

std::size_t Table::require(Role role, const std::string& given, const char* parameter) const {
  if (const auto column = find(role, given, parameter)) return *column;
  throw Error(i18n("No column of '%1' has a usual name for %2. Set %2 to one of: %3.", name,
                   parameter, join(headers, ", ")));
}

bool Table::isNumeric(std::size_t column) const {
  if (hasRole(headers[column], Role::kHole) || hasRole(headers[column], Role::kSample))
    return false;
  std::size_t numeric = 0;
  std::size_t belowDetection = 0;
  std::size_t words = 0;
  for (const Cell& cell : columns[column]) {
    // 007, or more digits than a number keeps, is an identifier.
    const auto* text = std::get_if<std::string>(&cell);
    const bool digits =
        text != nullptr && text->find_first_not_of("0123456789") == std::string::npos;
    if (digits && (text->size() > 15 || (text->size() > 1 && text->front() == '0')) &&
        (!hasAnyRole(headers[column]))) {
      return false;
    }
    if (looksNumeric(cell)) {
      ++numeric;
    } else if (looksBelowDetection(cell)) {
      ++belowDetection;
    } else if (!looksMissing(cell)) {
      ++words;
    }
  }
  // Without any number, TR and ND are more likely rock codes than assays.
  return numeric > 0 ? numeric + belowDetection >= words : belowDetection + words == 0;
}

NumberColumn Table::numbers(std::size_t column, NumberRules rules, Monitor& monitor) const {
  rules.likelyMark = likelyMark;
  const std::string title = compose("'%1', %2", name, headers[column]);
  const RowNamer rowName = [&](std::size_t row) { return i18n("row %1", rowNumbers[row]); };
  NumberColumn read = readNumbers(columns[column], rules, title, rowName);
  reportNumbers(read, columns[column], title, rowName, monitor);
  return read;
}

std::vector<double> Table::coordinates(std::size_t column, const NumberRules& rules,
                                       Monitor& monitor) const {
  std::vector<double> values =
      numbers(column, NumberRules{{}, rules.mark}.forMeasurements(), monitor).values;
  const auto isCode = [&](double value) {
    return std::ranges::count(rules.missingValues, value) > 0;
  };
  Box usual;
  for (const double value : values) {
    if (!std::isnan(value) && !isCode(value)) usual.include(Point{value, 0});
  }
  for (double& value : values) {
    if (isCode(value) && !usual.empty() && !usual.grown(usual.width()).contains({value, 0}))
      value = kNoValue;
  }
  return values;
}

}  // namespace orestat
