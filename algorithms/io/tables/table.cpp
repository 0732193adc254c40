#include "io/tables/table.h"

#include <array>
#include <map>
#include <set>

#include "io/tables/column_units.h"
#include "io/tables/header.h"

namespace orestat {
namespace {

using Row = Sheet::Row;

constexpr auto kUnitKey = "unit_of_";

bool isTotal(const Row& row) {
  static constexpr std::array<std::string_view, 11> kWords{
      "total",      "totals", "sum",  "mean", "average", "subtotal",
      "grandtotal", "合计",   "总计", "小计", "平均"};
  const auto first =
      std::ranges::find_if(row.cells, [](const std::string& cell) { return !cell.empty(); });
  return first->size() < 16 && std::ranges::count(kWords, plainName(*first)) > 0;
}

bool sameValue(const Cell& a, const Cell& b) {
  const auto number = parseNumber(textOf(a));
  return a == b || (number && number == parseNumber(textOf(b)));
}

/// Labs' batches are pasted one below another, each with its own header and perhaps its own units.
struct Batch {
  std::span<const Row> headerRows;
  /// By column, where they differ from the table's.
  std::map<std::size_t, std::string> units{};

  /// Whether the row is a later row of units. Throws an Error for a header that cannot be followed.
  bool startsAt(const Row& row, const Table& table) {
    if (std::ranges::any_of(row.cells, looksNumeric)) return false;
    const auto isUnit = [](const std::string& cell) { return unitSpelt(cell).has_value(); };
    const auto filled = std::ranges::count_if(row.cells, std::not_fn(looksMissing));
    if (filled > 0 && 2 * std::ranges::count_if(row.cells, isUnit) >= filled) {
      units.clear();
      for (std::size_t c = 0; c < std::min(row.cells.size(), table.headers.size()); ++c) {
        const std::optional<Unit> own = unitNamedBy(table.headerWithUnit(c));
        const std::optional<Unit> later = unitSpelt(row.cells[c]);
        if (later && (!own || own->kind != later->kind)) throw differs(row, table);
        if (later && later->size != own->size) units[c] = later->symbol;
      }
      return true;
    }
    if (std::ranges::count_if(row.cells, hasAnyRole) < 2) return false;
    const auto isAlike = [&](const Row& first) {
      return std::ranges::equal(first.cells, row.cells, {}, lowerCase, lowerCase);
    };
    if (std::ranges::none_of(headerRows, isAlike)) throw differs(row, table);
    units.clear();
    return true;
  }

  void addUnits(Row& row) const {
    for (const auto& [c, unit] : units) {
      if (looksNumeric(row.cells[c]) && !unitStatedBy(Cell(row.cells[c])))
        row.cells[c] += " " + unit;
    }
  }

  static Error differs(const Row& row, const Table& table) {
    return Error(
        i18n("'%1', row %2: this header (%3) differs from the first. Give every batch the same "
             "columns, or split the file.",
             table.name, row.number, join(row.cells, ", ")));
  }
};

/// Degrees, minutes and seconds may each have a column, as in lat_deg, lat_min and lat_sec.
void addMinutesAndSeconds(const Table& table, std::size_t column, const NumberRules& rules,
                          std::vector<double>& degrees, Monitor& monitor) {
  for (const std::size_t step : {1, 2}) {
    if (column + step >= table.headers.size()) return;
    const std::vector<std::string> words = wordsOf(table.headers[column + step]);
    if (words.empty() ||
        !isAmong(words.back(), step == 1 ? "min mins minute minutes" : "sec secs second seconds"))
      return;
    const std::vector<double> parts = table.numbers(column + step, rules, monitor).values;
    for (std::size_t row = 0; row < degrees.size(); ++row)
      degrees[row] += std::copysign(parts[row] / (step == 1 ? 60 : 3600), degrees[row]);
  }
}

}  // namespace

Table Table::of(Sheet sheet, const std::string& name, std::size_t headerRow, Monitor& monitor) {
  std::vector<Row>& rows = sheet.rows;
  if (rows.empty()) throw Error(i18n("'%1' is empty. Check that it is the right file.", name));
  const Header header = Header::of(sheet, name, headerRow);
  if (header.end > 1 && !sheet.headerFirst) {
    monitor.info(i18n("'%1': the header is in rows %2 to %3, and the data start below it.", name,
                      rows[header.first].number, rows[header.end - 1].number));
  }
  const std::vector<std::string>& names = header.names;
  const auto headerRows = std::span(rows).subspan(header.first, header.end - header.first);
  if (real(names.size()) * real(rows.size()) > 1e8) {
    throw Error(i18n(
        "'%1' has more than 100,000,000 cells. Remove the columns that are not needed.", name));
  }
  Table table{
      name,        names, std::vector<std::vector<Cell>>(names.size()), {}, sheet.likelyMark,
      header.units};
  Batch batch{headerRows};
  for (std::size_t i = header.end; i < rows.size(); ++i) {
    monitor.stopIfCancelled();
    Row& row = rows[i];
    const bool isComment = row.cells.front().starts_with('#') && numbersIn(row) == 0;
    if (isComment || isDashes(row) || batch.startsAt(row, table) ||
        std::ranges::count(headerRows, row.cells, &Row::cells) > 0)
      continue;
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
    batch.addUnits(row);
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

Table Table::of(const Layer& layer, const std::vector<std::size_t>& columns, Monitor& monitor) {
  Table table{layer.name(), {}, {}, {}};
  const std::vector<std::string> names = layer.columnNames();
  for (const std::size_t c : columns) table.addColumn(names[c], "", {});
  layer.readingOnly(columns).forEach({}, monitor, [&](const Feature& feature) {
    for (std::size_t c = 0; c < columns.size(); ++c)
      table.columns[c].push_back(feature.cell(columns[c]));
    table.rowNumbers.push_back(table.rows() + 1);
  });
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
  table.units.resize(table.headers.size());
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

void Table::addColumn(std::string header, std::string unit, std::vector<Cell> cells) {
  headers.push_back(std::move(header));
  units.push_back(std::move(unit));
  columns.push_back(std::move(cells));
}

void Table::removeColumn(const std::string& header) {
  const auto index = std::ranges::find(headers, header) - headers.begin();
  if (index == std::ssize(headers)) return;
  columns.erase(columns.begin() + index);
  units.erase(units.begin() + index);
  headers.erase(headers.begin() + index);
}

void Table::removeRows(std::span<const std::size_t> indices) {
  const auto removeFrom = [&](auto& items) {
    std::remove_reference_t<decltype(items)> kept;
    for (std::size_t row = 0; row < items.size(); ++row) {
      if (!std::ranges::binary_search(indices, row)) kept.push_back(std::move(items[row]));
    }
    items = std::move(kept);
  };
  for (std::vector<Cell>& column : columns) removeFrom(column);
  removeFrom(rowNumbers);
}

void Table::giveUnits(std::size_t column, const std::vector<Cell>& ofRows) {
  std::vector<Cell>& cells = columns[column];
  std::set<std::string> stated;
  std::optional<std::size_t> without;
  for (std::size_t row = 0; row < rows(); ++row) {
    if (!looksNumeric(cells[row])) continue;
    if (!looksMissing(ofRows[row])) stated.insert(lowerCase(textOf(ofRows[row])));
    if (looksMissing(ofRows[row]) && !without) without = row;
  }
  if (stated.empty()) return;
  const std::optional<Unit> own = unitNamedBy(headerWithUnit(column));
  const auto isOwn = [&](const std::string& text) {
    const std::optional<Unit> unit = unitSpelt(text);
    return own && unit && unit->kind == own->kind && unit->size == own->size;
  };
  if (own && !without && std::ranges::none_of(stated, isOwn)) {
    throw Error(i18n("'%1': '%2' names one unit, but its rows state %3. Correct one or the other.",
                     name, headerWithUnit(column), *stated.begin()));
  }
  if (!own && without && stated.size() > 1) {
    throw Error(i18n("'%1', %2: '%3' has no unit, where other rows have several. Fill it in.", name,
                     rowName(*without), headers[column]));
  }
  if (!own && stated.size() == 1) {
    units[column] = *stated.begin();
    return;
  }
  for (std::size_t row = 0; row < rows(); ++row) {
    if (looksNumeric(cells[row]) && !looksMissing(ofRows[row]) && !unitStatedBy(cells[row]))
      cells[row] = unambiguousText(cells[row]) + " " + lowerCase(textOf(ofRows[row]));
  }
}

void Table::takeUnitsFromCells() {
  for (std::size_t c = 0; c < headers.size(); ++c) {
    if (unitNamedBy(headerWithUnit(c))) continue;
    if (const std::optional<Unit> unit = unitStatedBy(columns[c])) units[c] = unit->symbol;
  }
}

std::string Table::headerWithUnit(std::size_t column) const {
  if (column >= units.size() || looksMissing(units[column]) ||
      headers[column].ends_with("(" + units[column] + ")"))
    return headers[column];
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

std::vector<std::size_t> Table::everyCandidate(Role role) const {
  std::vector<std::size_t> found;
  for (std::size_t c = 0; c < headers.size(); ++c) {
    if (serves(c, role)) found.push_back(c);
  }
  const bool ofNumbers = role != Role::kHole && role != Role::kRock;
  const Angle kind = role == Role::kAzimuth ? Angle::kAzimuth : Angle::kPlace;
  const auto isNumber = [&](const Cell& cell) {
    return looksNumeric(cell) || parseAngle(textOf(cell), kind);
  };
  for (std::size_t c = 0; c < headers.size(); ++c) {
    const bool suggested = !hasRole(headers[c], role) && suggestsRole(headerWithUnit(c), role);
    if (suggested && (!ofNumbers || std::ranges::any_of(columns[c], isNumber))) found.push_back(c);
  }
  return found;
}

std::vector<std::size_t> Table::candidates(Role role) const {
  std::vector<std::size_t> found = everyCandidate(role);
  if (!found.empty() && serves(found.front(), role))
    std::erase_if(found, [&](std::size_t c) { return !serves(c, role); });
  // A column called East may only flag the eastern samples.
  const auto isFlag = [&](std::size_t c) {
    return std::ranges::all_of(columns[c], [](const Cell& cell) {
      return looksMissing(cell) || isAmong(textOf(cell), "0 1");
    });
  };
  if (found.size() > 1 && !std::ranges::all_of(found, isFlag)) std::erase_if(found, isFlag);
  return withoutCopies(std::move(found));
}

std::vector<std::size_t> Table::withoutCopies(std::vector<std::size_t> found) const {
  if (found.empty()) return found;
  std::erase_if(found, [&, first = found.front()](std::size_t c) {
    return c != first && std::ranges::equal(columns[c], columns[first], sameValue);
  });
  return found;
}

std::optional<std::size_t> Table::find(Role role, const std::string& given,
                                       const char* parameter) const {
  return given.empty() ? onlyOf(candidates(role), parameter) : require(given, parameter);
}

std::optional<std::size_t> Table::onlyOf(std::span<const std::size_t> found,
                                         const char* parameter) const {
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

NumberColumn Table::read(std::span<const Cell> cells, std::size_t column, NumberRules rules,
                         Monitor& monitor) const {
  rules.likelyMark = likelyMark;
  rules.unit = unitNamedBy(headerWithUnit(column));
  const std::string title = compose("'%1', %2", name, headers[column]);
  const RowNamer namer = [&](std::size_t row) { return rowName(row); };
  NumberColumn numbers = readNumbers(cells, rules, title, namer);
  reportNumbers(numbers, cells, title, namer, monitor);
  return numbers;
}

NumberColumn Table::numbers(std::size_t column, const NumberRules& rules, Monitor& monitor) const {
  return read(columns[column], column, rules, monitor);
}

std::vector<Cell> Table::withAngles(std::size_t column, Angle kind) const {
  std::vector<Cell> cells = columns[column];
  for (Cell& cell : cells) {
    const auto* text = std::get_if<std::string>(&cell);
    if (text == nullptr || looksNumeric(cell)) continue;
    if (const std::optional<double> degrees = parseAngle(*text, kind)) cell = *degrees;
  }
  return cells;
}

NumberColumn Table::angles(std::size_t column, Angle kind, const NumberRules& rules,
                           Monitor& monitor) const {
  return read(withAngles(column, kind), column, rules.forMeasurements(), monitor);
}

std::vector<double> Table::coordinates(std::size_t column, const NumberRules& rules,
                                       Monitor& monitor) const {
  const NumberRules plain = NumberRules{{}, rules.mark}.forMeasurements();
  std::vector<double> values = angles(column, Angle::kPlace, plain, monitor).values;
  addMinutesAndSeconds(*this, column, plain, values, monitor);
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
