#include "io/tables/header.h"

#include <algorithm>
#include <set>

#include "io/tables/column_roles.h"
#include "io/tables/column_units.h"

namespace orestat {
namespace {

using Row = Sheet::Row;

std::size_t wordsIn(const Row& row) {
  return std::ranges::count_if(row.cells, [](const std::string& cell) {
    return !looksNumeric(cell) && !looksMissing(cell);
  });
}

std::string cellOf(const Row& row, std::size_t column) {
  return column < row.cells.size() && !looksMissing(row.cells[column]) ? row.cells[column] : "";
}

/// The row above the data that has the most different words, with known names counting extra.
std::size_t findNames(const std::vector<Row>& rows, const std::string& name) {
  constexpr std::size_t kMostRows = 1000;
  constexpr std::size_t kMostRowsOfNumbers = 60;
  std::optional<std::size_t> best;
  std::size_t bestScore = 0;
  std::size_t widest = 0;
  for (std::size_t i = 0, data = 0; i < std::min(rows.size(), kMostRows); ++i) {
    const std::vector<std::string>& cells = rows[i].cells;
    const std::size_t numbers = numbersIn(rows[i]);
    if (numbers > 1 && ++data > kMostRowsOfNumbers) break;
    widest = std::max(widest, numbers);
    const auto known = static_cast<std::size_t>(std::ranges::count_if(cells, hasAnyRole));
    if (numbers > (known > 0 ? cells.size() / 2 : 0)) continue;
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

/// A lab's certificate gives its limits and methods in rows of their own, each with a label.
bool isLabelled(const Row& row) {
  const auto label =
      std::ranges::find_if(row.cells, [](const std::string& cell) { return !cell.empty(); });
  return isAmong(
      plainName(*label),
      "lor lod loq dl ldl udl mdl detection detectionlimit detlimit lowerlimit "
      "upperlimit lowerdetection upperdetection lowerdetectionlimit upperdetectionlimit "
      "limit method methodcode analysismethod analyticalmethod scheme digest units 检出限");
}

/// Such a row has words where the rows below it have numbers.
bool headsNumbers(const Row& row, std::span<const Row> below) {
  if (numbersIn(row) > 0) return false;
  return std::ranges::any_of(
      below.first(std::min<std::size_t>(below.size(), 20)), [&](const Row& other) {
        for (std::size_t i = 0; i < std::min(row.cells.size(), other.cells.size()); ++i) {
          if (!looksMissing(row.cells[i]) && looksNumeric(other.cells[i])) return true;
        }
        return false;
      });
}

bool isUnit(const std::string& cell) {
  return unitSpelt(cell) || angleUnitOf("angle " + cell).size.has_value();
}

bool isKnownName(const std::string& cell) {
  return !unitSpelt(cell) && (hasAnyRole(cell) || namesAnElement(cell));
}

/// A title fills one cell or two. A row of the header says something of the columns below it.
bool belongsAbove(const Row& row, const Row& next, const Row& names) {
  if (row.number + 1 != next.number || row.cells.front().starts_with('#')) return false;
  if (numbersIn(row) > 0) return isLabelled(row) && wordsIn(row) == 1;
  const bool namesHaveGaps = std::ranges::any_of(
      names.cells, [](const std::string& cell) { return cell.empty() || unitSpelt(cell); });
  if (wordsIn(row) == 1 && !row.cells.front().empty()) return false;
  return namesHaveGaps || row.cells.front().empty() || 2 * wordsIn(row) > names.cells.size();
}

class Stack {
 public:
  /// `main` is the index, among `rows`, of the one that holds most of the names.
  Stack(std::span<const Row> rows, std::size_t main) : rows_(rows), main_(main) {
    for (const Row& row : rows) {
      if (numbersIn(row) == 0 || &row == &rows[main]) width_ = std::max(width_, row.cells.size());
    }
    for (std::size_t c = 0; c < width_; ++c) nameRows_.push_back(nameRowOf(c));
  }

  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] std::string nameOf(std::size_t column) const {
    const Row& row = rows_[nameRows_[column]];
    return column < row.cells.size() ? row.cells[column] : "";
  }

  [[nodiscard]] std::string unitOf(std::size_t column) const {
    for (std::size_t r = rows_.size(); r-- > 0;) {
      std::string cell = cellOf(rows_[r], column);
      if (r != nameRows_[column] && (r >= main_ ? isUnit(cell) : unitSpelt(cell).has_value()))
        return cell;
    }
    // What stands in a row of units is passed on even if it is not understood, to be asked about.
    if (const std::size_t next = main_ + 1; next < rows_.size() && !isLabelled(rows_[next]) &&
                                            std::ranges::count(nameRows_, next) == 0) {
      if (std::string cell = cellOf(rows_[next], column); !cell.empty()) return cell;
    }
    return spanningUnitOf(column);
  }

 private:
  [[nodiscard]] std::size_t nameRowOf(std::size_t column) const {
    const auto cell = [&](std::size_t r) {
      return r != main_ && isLabelled(rows_[r]) ? "" : cellOf(rows_[r], column);
    };
    // "Depth" over "From" is the lower name, but "X" over "North" needs both.
    if (isKnownName(cell(main_)) && !hasRole(cell(main_), Role::kDepth)) return main_;
    for (std::size_t r = rows_.size(); r-- > 0;) {
      if (isKnownName(cell(r)) && (r >= main_ || !hasAnyRole(cell(r)) || cell(main_).empty()))
        return r;
    }
    if (!cell(main_).empty() && !unitSpelt(cell(main_))) return main_;
    for (std::size_t r = rows_.size(); r-- > 0;) {
      if (!cell(r).empty() && !unitSpelt(cell(r))) return r;
    }
    return main_;
  }

  /// From a merged cell such as "Depth (ft)" over From and To, which fills only its first column.
  [[nodiscard]] std::string spanningUnitOf(std::size_t column) const {
    const std::string name = nameOf(column);
    if (unitNamedBy(name)) return {};
    for (std::size_t r = nameRows_[column]; r-- > 0;) {
      std::size_t start = column;
      while (start > 0 && cellOf(rows_[r], start).empty()) --start;
      const std::optional<Unit> unit = unitNamedBy(cellOf(rows_[r], start));
      if (unit && (unit->kind == Unit::kGrade ? namesAnElement(name) : hasAnyRole(name)))
        return unit->symbol;
    }
    return {};
  }

  std::span<const Row> rows_;
  std::size_t main_;
  std::size_t width_ = 0;
  std::vector<std::size_t> nameRows_;
};

/// Columns of one name are told apart by their units, or else by numbers.
void makeDistinct(std::vector<std::string>& names, std::vector<std::string>& units) {
  if (names.front().starts_with('#') && names.front().size() > 1)
    names.front() = trimmed(names.front().substr(1));
  const std::vector<std::string> original = names;
  std::set<std::string> taken;
  for (std::size_t i = 0; i < names.size(); ++i) {
    std::ranges::replace(names[i], '\n', ' ');
    for (std::size_t other = 0; other < names.size() && !units[i].empty(); ++other) {
      if (original[other] != original[i] || units[other] == units[i]) continue;
      names[i] = compose("%1 (%2)", names[i], units[i]);
      break;
    }
    const std::string stem = names[i].empty() ? compose("column_%1", i + 1) : names[i];
    names[i] = stem;
    for (int copy = 2; !taken.insert(lowerCase(names[i])).second; ++copy)
      names[i] = compose("%1 (%2)", stem, copy);
  }
}

}  // namespace

std::size_t numbersIn(const Row& row) { return std::ranges::count_if(row.cells, looksNumeric); }

bool isDashes(const Row& row) {
  return std::ranges::all_of(row.cells, [](const std::string& cell) {
    return cell.find_first_not_of("-=()[]") == std::string::npos || cell == "\u2013" ||
           cell == "\u2014" || cell == "\uff0d";
  });
}

Header Header::of(const Sheet& sheet, const std::string& name, std::size_t rowNumber) {
  constexpr std::size_t kDeepest = 8;
  const std::vector<Row>& rows = sheet.rows;
  std::size_t main = 0;
  if (rowNumber > 0) {
    main = std::ranges::find(rows, rowNumber, &Row::number) - rows.begin();
    if (main == rows.size())
      throw Error(i18n("'%1' has nothing in row %2. Correct HEADER_ROW.", name, rowNumber));
  } else if (!sheet.headerFirst) {
    main = findNames(rows, name);
  }
  Header header{{}, {}, main, main + 1};
  while (rowNumber == 0 && header.first > 0 && main - header.first < kDeepest &&
         belongsAbove(rows[header.first - 1], rows[header.first], rows[main]))
    --header.first;
  std::vector<Row> stacked(rows.begin() + static_cast<std::ptrdiff_t>(header.first),
                           rows.begin() + static_cast<std::ptrdiff_t>(header.end));
  for (; header.end < std::min(rows.size(), main + kDeepest); ++header.end) {
    const Row& row = rows[header.end];
    const bool isComment = row.cells.front().starts_with('#') && numbersIn(row) == 0;
    if (isComment || isDashes(row) || row.cells == rows[main].cells) continue;
    if (!isLabelled(row) && !headsNumbers(row, std::span(rows).subspan(header.end + 1))) break;
    stacked.push_back(row);
  }
  const Stack stack(stacked, main - header.first);
  for (std::size_t c = 0; c < stack.width(); ++c) {
    header.names.push_back(stack.nameOf(c));
    header.units.push_back(stack.unitOf(c));
  }
  makeDistinct(header.names, header.units);
  return header;
}

}  // namespace orestat
