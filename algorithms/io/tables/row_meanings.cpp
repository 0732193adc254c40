#include "io/tables/row_meanings.h"

#include <array>
#include <set>

#include "geostat/base/folding.h"
#include "io/tables/column_units.h"
#include "io/tables/long_table.h"
#include "io/tables/reassays.h"

namespace orestat {
namespace {

constexpr std::string_view kUnitWords = "unit units uom unidad unidade unite 单位 ед единица";
constexpr std::string_view kElementWords =
    "element elem analyte chem chemical determinand parameter variable constituent component "
    "compound elemento analito 元素 элемент";
constexpr std::string_view kValueWords =
    "value val result results assay grade conc concentration amount valor resultado valeur ley "
    "teor "
    "含量 结果 品位 значение содержание";
constexpr std::string_view kTypeWords =
    "qaqc qc qa control type category class sampletype samptype stype tipo 类型 тип";
constexpr std::string_view kStandardWords = "standard std crm blank standardid stdid crmid";
constexpr std::string_view kWithdrawnWords =
    "superseded superceded obsolete exclude excluded ignore ignored deleted rejected invalid "
    "donotuse";
constexpr std::string_view kBoundWords = "qualifier qual prefix operator sign flag symbol";
constexpr std::string_view kDoubtfulNames =
    "priority rank preferred valid use used include active accepted current declination magdec "
    "datum epsg srid crs projection grid gridid gridname origgridid coordsys coordinatesystem "
    "northref northreference northtype azimuthtype azimuthref azimuthreference aziref azitype";

/// In lower case and without blanks. Empty for a column with too many to be codes.
std::set<std::string> codesIn(const std::vector<Cell>& cells) {
  constexpr std::size_t kMostCodes = 150;
  std::set<std::string> written;
  for (const Cell& cell : cells) {
    if (written.insert(textOf(cell)).second && written.size() > kMostCodes) return {};
  }
  std::set<std::string> codes;
  for (const std::string& code : written) {
    if (!looksMissing(code)) codes.insert(foldCase(code));
  }
  return codes;
}

bool isControl(const std::string& code) {
  const std::vector<std::string> words = wordsOf(code);
  return words.size() <= 3 && std::ranges::any_of(words, [](const std::string& word) {
           // The makers of standards number them, as in OREAS254.
           return isAmong(word.substr(0, word.find_first_of("0123456789")),
                          "standard standards std crm srm blank blanks blk estandar blanco padrao "
                          "branco 标样 标准样 空白 空白样 стандарт бланк oreas amis cdn gbm");
         });
}

/// "IsStandard" and "standard_flag" are both "standard".
std::string nameOfFlag(const std::string& header) {
  std::vector<std::string> words = wordsOf(header);
  std::erase_if(words, [](const std::string& word) { return isAmong(word, "is flag yn"); });
  return plainName(join(words, ""));
}

bool isWithdrawn(const std::string& code) { return isAmong(plainName(code), kWithdrawnWords); }
bool isYes(const std::string& code) {
  return isAmong(code, "1 -1 y yes true t x si sim oui 是 да");
}
bool isNo(const std::string& code) { return isAmong(code, "0 n no false f nao non 否 нет"); }

class Finder {
 public:
  explicit Finder(const Table& table) : table_(table) {
    for (std::size_t c = 0; c < table.headers.size(); ++c) {
      codes_.push_back(hasAnyRole(table.headers[c]) ? std::set<std::string>()
                                                    : codesIn(table.columns[c]));
    }
  }

  [[nodiscard]] std::optional<RowMeaning> meaningOf(std::size_t c) const {
    if (std::optional<RowMeaning> marks = asMarks(c)) return marks;
    if (codes_[c].empty()) return std::nullopt;
    if (std::optional<RowMeaning> units = asUnits(c)) return units;
    const auto isBound = [](const std::string& code) { return isAmong(code, "< > <= >= ="); };
    if (std::ranges::all_of(codes_[c], isBound)) {
      if (const auto value = qualifiedBy(c, kBoundWords, true))
        return RowMeaning{RowMeaning::kBound, c, {*value}};
      return RowMeaning{RowMeaning::kDoubt, c};
    }
    if (std::optional<RowMeaning> elements = asElements(c)) return elements;
    const std::string name = nameOfFlag(table_.headers[c]);
    const bool saysMagnetic = codes_[c].contains("mag") || codes_[c].contains("magnetic");
    const bool isAboutNorth = saysMagnetic && !suggestsRole(table_.headers[c], Role::kRock) &&
                              !table_.candidates(Role::kAzimuth).empty();
    const auto isOrdinary = [](const std::string& code) {
      return hasWordOf(
          code,
          "dup duplicate repeat orig original core regular routine primary sample ok pass passed");
    };
    const bool isUnknownControl = hasWordOf(table_.headers[c], "qaqc qc qa") &&
                                  !table_.isNumeric(c) &&
                                  !std::ranges::all_of(codes_[c], isOrdinary);
    const bool matters = codes_[c].size() > 1 || isAmong(name, "declination magdec");
    if ((isAmong(name, kDoubtfulNames) && matters) || isAboutNorth || isUnknownControl)
      return RowMeaning{RowMeaning::kDoubt, c};
    return std::nullopt;
  }

 private:
  template <typename Test>
  [[nodiscard]] std::vector<std::size_t> rowsWhere(std::size_t c, Test test) const {
    std::map<std::string, bool> verdicts;
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < table_.rows(); ++row) {
      const auto [known, isNew] = verdicts.try_emplace(textOf(table_.columns[c][row]));
      if (isNew) known->second = !looksMissing(known->first) && test(foldCase(known->first));
      if (known->second) rows.push_back(row);
    }
    return rows;
  }

  [[nodiscard]] std::optional<RowMeaning> asMarks(std::size_t c) const {
    const std::string& header = table_.headers[c];
    const std::set<std::string>& codes = codes_[c];
    const auto isFlag = [](const std::string& code) { return isYes(code) || isNo(code); };
    std::vector<std::size_t> rows;
    bool isSure = true;
    if (hasWordOf(header, kWithdrawnWords)) {
      rows = rowsWhere(c, std::not_fn(isNo));
      isSure = !codes.empty() && std::ranges::all_of(codes, isFlag);
    } else if (hasWordOf(header, "status state") && std::ranges::any_of(codes, isWithdrawn)) {
      rows = rowsWhere(c, isWithdrawn);
    } else if (isAmong(nameOfFlag(header), kStandardWords) &&
               (std::ranges::all_of(codes, isFlag) || !table_.isNumeric(c))) {
      rows = rowsWhere(c, std::not_fn(isNo));
      isSure = 2 * rows.size() <= table_.rows();
    } else if (hasWordOf(header, kTypeWords) && !suggestsRole(header, Role::kRock) &&
               !hasWordOf(header, "rocktype drill hole tube bit survey") &&
               std::ranges::any_of(codes, isControl)) {
      rows = rowsWhere(c, isControl);
      // Where most rows are "standard", the word means ordinary.
      if (2 * rows.size() > table_.rows())
        rows = rowsWhere(c, [](const auto& code) { return isControl(code) && code != "standard"; });
      isSure = 2 * rows.size() <= table_.rows();
    }
    if (rows.empty()) return std::nullopt;
    isSure = isSure && rows.size() < table_.rows();
    return RowMeaning{isSure ? RowMeaning::kNotSamples : RowMeaning::kDoubt, c, std::move(rows)};
  }

  [[nodiscard]] bool couldBeValues(std::size_t c) const {
    const std::string& header = table_.headers[c];
    return !hasAnyRole(header) && header != "fid" && !hasRole(header, Role::kLength) &&
           !hasWordOf(header, "limit lod dl detection") && table_.isNumeric(c) &&
           std::ranges::any_of(table_.columns[c], looksNumeric);
  }

  /// The column that a long table keeps its numbers in.
  [[nodiscard]] std::optional<std::size_t> valueColumn() const {
    std::vector<std::size_t> all;
    std::vector<std::size_t> named;
    for (std::size_t c = 0; c < table_.headers.size(); ++c) {
      if (!couldBeValues(c)) continue;
      all.push_back(c);
      if (hasWordOf(table_.headers[c], kValueWords)) named.push_back(c);
    }
    if (named.empty()) named = all;
    return named.size() == 1 ? std::optional(named.front()) : std::nullopt;
  }

  /// The header's words apart from those in `list`, joined.
  [[nodiscard]] std::string stemOf(std::size_t c, std::string_view list) const {
    std::vector<std::string> words = wordsOf(table_.headers[c]);
    std::erase_if(words, [&](const std::string& word) { return isAmong(word, list); });
    return join(words, "");
  }

  /// Au_unit qualifies Au. A bare Unit qualifies the only values, or else those beside it.
  [[nodiscard]] std::optional<std::size_t> qualifiedBy(std::size_t c, std::string_view words,
                                                       bool comesFirst) const {
    const std::string stem = stemOf(c, words);
    for (std::size_t other = 0; other < table_.headers.size() && !stem.empty(); ++other) {
      const std::string element = gradeNameOf(table_.headers[other]).element;
      if (other != c && (plainName(element) == stem || stemOf(other, kValueWords) == stem) &&
          couldBeValues(other))
        return other;
    }
    if (namesAnElement(stem)) return std::nullopt;
    if (const auto only = valueColumn()) return only;
    const auto isAlike = [&](const std::string& one) {
      return plainName(one) == plainName(table_.headers[c]);
    };
    const std::size_t beside = comesFirst ? c + 1 : c - 1;
    if (std::ranges::count_if(table_.headers, isAlike) > 1 && beside < table_.headers.size() &&
        couldBeValues(beside))
      return beside;
    return std::nullopt;
  }

  [[nodiscard]] std::vector<std::size_t> lengthsQualifiedBy(std::size_t c) const {
    const std::string stem = stemOf(c, kUnitWords);
    const bool ofDepths = isAmong(stem, "depth length interval dh md") || stem.empty();
    std::vector<std::size_t> targets;
    for (std::size_t other = 0; other < table_.headers.size(); ++other) {
      const auto is = [&](Role role) {
        return std::ranges::count(table_.candidates(role), other) > 0;
      };
      if (other == c || !std::ranges::any_of(table_.columns[other], looksNumeric)) continue;
      if (plainName(table_.headers[other]) == stem ||
          (ofDepths && (is(Role::kFrom) || is(Role::kTo) || is(Role::kDepth) ||
                        is(Role::kHoleDepth) || is(Role::kLength))))
        targets.push_back(other);
    }
    return targets;
  }

  [[nodiscard]] std::optional<RowMeaning> asUnits(std::size_t c) const {
    std::array<std::size_t, 2> counts{};
    for (const std::string& code : codes_[c]) {
      if (const std::optional<Unit> unit = unitSpelt(code)) ++counts.at(unit->kind);
    }
    const bool isNamed = hasWordOf(table_.headers[c], kUnitWords);
    RowMeaning meaning{RowMeaning::kUnit, c};
    if (isNamed ? 3 * counts[Unit::kGrade] >= codes_[c].size()
                : counts[Unit::kGrade] == codes_[c].size() && mayHoldUnits(c)) {
      if (const auto value = qualifiedBy(c, kUnitWords, false)) meaning.targets = {*value};
    } else if (isNamed && counts[Unit::kLength] == codes_[c].size()) {
      meaning.targets = lengthsQualifiedBy(c);
      if (meaning.targets.empty() && codes_[c].size() == 1 &&
          unitSpelt(*codes_[c].begin())->size == 1)
        return std::nullopt;
    } else {
      return std::nullopt;
    }
    if (meaning.targets.empty()) meaning.kind = RowMeaning::kDoubt;
    return meaning;
  }

  /// GT and PC are also rocks.
  [[nodiscard]] bool mayHoldUnits(std::size_t c) const {
    return std::ranges::any_of(codes_[c],
                               [](const auto& one) { return !isAmong(one, "gt pc per"); });
  }

  [[nodiscard]] std::optional<RowMeaning> asElements(std::size_t c) const {
    const auto elements =
        static_cast<std::size_t>(std::ranges::count_if(codes_[c], namesAnElement));
    const bool isNamed = hasWordOf(table_.headers[c], kElementWords);
    if (isNamed ? table_.isNumeric(c) : elements < 2 || 4 * elements < 3 * codes_[c].size())
      return std::nullopt;
    const std::optional<std::size_t> value = valueColumn();
    const bool isSure = isNamed && value && hasWordOf(table_.headers[*value], kValueWords);
    if (!isSure && !repeatsSamples(table_, c)) return std::nullopt;
    if (!value) return RowMeaning{RowMeaning::kDoubt, c};
    return RowMeaning{RowMeaning::kElement, c, {*value}};
  }

  const Table& table_;
  std::vector<std::set<std::string>> codes_;
};

void dropRows(Table& table, const RowMeaning& marks, Monitor& monitor) {
  const std::string& header = table.headers[marks.column];
  std::vector<Cell> codes;
  for (const std::size_t row : marks.targets) codes.push_back(table.columns[marks.column][row]);
  monitor.warn(i18n(
      "'%1': %2 rows are left out, since '%3' marks them (%4) as controls or as withdrawn. The "
      "first is row %5. To keep them, rename that column.",
      table.name, marks.targets.size(), header, examplesOf(codes),
      table.rowNumbers[marks.targets.front()]));
  table.uses.emplace_back(header, i18n("rows to leave out"));
  table.removeRows(marks.targets);
}

void addBounds(Table& table, const RowMeaning& bounds) {
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string bound = textOf(table.columns[bounds.column][row]);
    Cell& cell = table.columns[bounds.targets.front()][row];
    const std::string text = unambiguousText(cell);
    if (isAmong(bound, "< > <= >=") && looksNumeric(cell) && text.front() != bound.front())
      cell = bound + text;
  }
}

}  // namespace

bool mayChangeRows(const std::string& header) {
  return isAmong(nameOfFlag(header), kDoubtfulNames) ||
         std::ranges::any_of(std::array{kUnitWords, kElementWords, kTypeWords, kStandardWords,
                                        kWithdrawnWords, kBoundWords, std::string_view("status")},
                             [&](std::string_view list) { return hasWordOf(header, list); });
}

std::vector<RowMeaning> findRowMeanings(const Table& table) {
  const Finder finder(table);
  std::vector<RowMeaning> meanings;
  for (std::size_t c = 0; c < table.headers.size(); ++c) {
    if (std::optional<RowMeaning> one = finder.meaningOf(c)) meanings.push_back(std::move(*one));
  }
  return meanings;
}

std::string examplesOf(const std::vector<Cell>& cells) {
  constexpr std::size_t kMostShown = 6;
  std::set<std::string> values;
  for (const Cell& cell : cells) {
    if (!textOf(cell).empty()) values.insert(textOf(cell));
    if (values.size() > kMostShown) break;
  }
  std::vector<std::string> shown(values.begin(), values.end());
  if (shown.size() > kMostShown) shown.back() = "…";
  return join(shown, ", ");
}

Table interpreted(Table table, Monitor& monitor) {
  std::vector<RowMeaning> meanings = findRowMeanings(table);
  const auto first = [&](RowMeaning::Kind kind) {
    return std::ranges::find(meanings, kind, &RowMeaning::kind);
  };
  while (first(RowMeaning::kNotSamples) != meanings.end()) {
    dropRows(table, *first(RowMeaning::kNotSamples), monitor);
    meanings = findRowMeanings(table);
  }
  const auto elements = first(RowMeaning::kElement);
  std::vector<Cell> unitsOfElements;
  std::vector<std::string> spent;
  for (const RowMeaning& one : meanings) {
    const std::string& header = table.headers[one.column];
    if (one.kind == RowMeaning::kDoubt) {
      monitor.warn(
          i18n("'%1': '%2' (%3) may change what a row means, and is not used. Check that every row "
               "can be taken as it stands.",
               table.name, header, examplesOf(table.columns[one.column])));
    }
    if (one.kind == RowMeaning::kBound) {
      addBounds(table, one);
      table.uses.emplace_back(header, i18n("< and > of '%1'", table.headers[one.targets.front()]));
      spent.push_back(header);
    }
  }
  for (const RowMeaning& one : meanings) {
    if (one.kind != RowMeaning::kUnit) continue;
    const std::string& header = table.headers[one.column];
    if (elements != meanings.end() && one.targets == elements->targets) {
      unitsOfElements = table.columns[one.column];
    } else {
      for (const std::size_t c : one.targets) table.giveUnits(c, table.columns[one.column]);
    }
    table.uses.emplace_back(header, i18n("unit of '%1'", table.headers[one.targets.front()]));
    spent.push_back(header);
  }
  if (elements != meanings.end())
    table = widened(table, elements->column, elements->targets.front(), unitsOfElements, spent,
                    monitor);
  for (const std::string& header : spent) table.removeColumn(header);
  table.takeUnitsFromCells();
  useReassays(table, monitor);
  return table;
}

}  // namespace orestat
