#include "io/tables/reassays.h"

#include "io/tables/column_units.h"

namespace orestat {
namespace {

/// Empty if the header starts with none.
std::string elementOf(const std::string& header) {
  const std::string name = gradeNameOf(header).element;
  std::vector<std::string> words = wordsOf(name);
  // A capital starts a method in AuGrav, but not in SiO2.
  if (words.size() < 2 || !isAmong(words[1], "grav gra ol og fa icp aa xrf over"))
    words = wordsOf(lowerCase(name));
  const auto isOtherThing = [](const std::string& word) {
    return isAmong(word,
                   "text length eq equiv equivalent sol soluble ox oxide cn leach as acid rec "
                   "recovery cap capped cut limit lod dl err error sd unit units flag method "
                   "metal accum ratio");
  };
  if (words.empty() || !namesAnElement(words.front()) || header.ends_with("_text") ||
      header.ends_with("_length") || std::any_of(words.begin() + 1, words.end(), isOtherThing))
    return {};
  return words.front();
}

/// A column as numbers, with the rows that its method could not measure.
struct Assays {
  Assays(const Table& table, std::size_t column) {
    Monitor unheard;
    try {
      values = table.numbers(column, {}, unheard).values;
    } catch (const Error&) {
      values.assign(table.rows(), kNoValue);  // its reader will ask for DECIMAL_MARK
    }
    double highest = 0;
    for (const double value : values) highest = std::fmax(highest, value);
    const bool isRound = highest >= 1 && highest == roundToDigits(highest, 2);
    for (std::size_t row = 0; row < values.size(); ++row) {
      atLimit.push_back(isAboveRange(table.columns[column][row]) ||
                        (isRound && values[row] == highest));
      filled += values[row] > 0 ? 1 : 0;
    }
  }

  std::vector<double> values;
  std::vector<bool> atLimit;
  std::size_t filled = 0;
};

std::vector<std::size_t> otherAssaysOf(const Table& table, std::size_t column) {
  std::vector<std::size_t> others;
  for (std::size_t c = 0; c < table.headers.size(); ++c) {
    if (c != column && assayOneElement(table.headers[column], table.headers[c]) &&
        table.isNumeric(c))
      others.push_back(c);
  }
  return others;
}

/// Only rich samples are assayed again, so a column of re-assays holds hardly any others.
bool holdsReassays(const Assays& first, const Assays& again, double factor) {
  double limit = kInfinity;
  std::size_t answered = 0;
  for (std::size_t row = 0; row < first.values.size(); ++row) {
    if (!first.atLimit[row] || !(again.values[row] > 0)) continue;
    limit = std::min(limit, first.values[row]);
    ++answered;
  }
  const auto rich = std::ranges::count_if(again.values, [&](double value) {
    return value * factor > 0.7 * limit && value * factor < 1000 * limit;
  });
  return answered > 0 && again.filled < first.filled &&
         2 * static_cast<std::size_t>(rich) > again.filled;
}

}  // namespace

bool assayOneElement(const std::string& a, const std::string& b) {
  const std::string element = elementOf(a);
  return !element.empty() && element == elementOf(b);
}

void useReassays(Table& table, Monitor& monitor) {
  for (std::size_t c = 0; c < table.headers.size(); ++c) {
    if (elementOf(table.headers[c]).empty() || !table.isNumeric(c)) continue;
    for (const std::size_t other : otherAssaysOf(table, c)) {
      const std::optional<Unit> unit = unitNamedBy(table.headerWithUnit(c));
      const std::optional<Unit> otherUnit = unitNamedBy(table.headerWithUnit(other));
      const double factor = unit && otherUnit ? otherUnit->size / unit->size : 1;
      const Assays first(table, c);
      const Assays again(table, other);
      if (!holdsReassays(first, again, factor)) continue;
      std::size_t count = 0;
      for (std::size_t row = 0; row < table.rows(); ++row) {
        if (!first.atLimit[row] || !(again.values[row] > 0)) continue;
        const Cell value = roundToDigits(again.values[row] * factor, 12);
        table.columns[c][row] =
            isAboveRange(table.columns[other][row]) ? Cell(">" + unambiguousText(value)) : value;
        ++count;
      }
      table.uses.emplace_back(table.headers[other], i18n("re-assays of '%1'", table.headers[c]));
      monitor.info(i18n("'%1': %2 values of '%3' at the top of its range are replaced from '%4'.",
                        table.name, count, table.headers[c], table.headers[other]));
    }
  }
}

void warnOfOtherAssays(const Table& table, std::size_t column, std::span<const std::size_t> used,
                       Monitor& monitor) {
  for (const std::size_t other : otherAssaysOf(table, column)) {
    const Assays own(table, column);
    const Assays theirs(table, other);
    const std::optional<Unit> unit = unitNamedBy(table.headerWithUnit(column));
    const std::optional<Unit> otherUnit = unitNamedBy(table.headerWithUnit(other));
    const double factor = unit && otherUnit ? otherUnit->size / unit->size : 1;
    // Two columns that are both read may well cover different rows.
    const bool blanksMatter = std::ranges::count(used, other) == 0;
    std::size_t count = 0;
    for (std::size_t row = 0; row < table.rows(); ++row) {
      if (!(theirs.values[row] > 0)) continue;
      const bool differs = std::abs(theirs.values[row] * factor / own.values[row] - 1) > 0.01;
      const bool isCut = own.atLimit[row] && differs &&
                         (theirs.filled < own.filled || isAboveRange(table.columns[column][row]));
      count += isCut || (blanksMatter && std::isnan(own.values[row])) ? 1 : 0;
    }
    if (count == 0) continue;
    monitor.warn(
        i18n("'%1' has values in %2 rows where '%3' is blank or at its limit, and they are not "
             "used there. If they are assays of the same thing, merge the two columns.",
             table.headers[other], count, table.headers[column]));
  }
}

}  // namespace orestat
