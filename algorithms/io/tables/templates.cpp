#include "io/tables/templates.h"

#include <algorithm>

#include "io/tables/column_units.h"

namespace orestat {
namespace {

using Row = Sheet::Row;

bool isTagged(const Row& row, std::string_view tag) { return lowerCase(row.cells.front()) == tag; }

/// The rows with these tags, without the tags. The first of them names the columns.
Sheet tagged(std::span<Row> rows, std::string_view tags, DecimalMark mark) {
  Sheet sheet{{}, mark, true};
  for (Row& row : rows) {
    if (row.cells.size() < 2 || !isAmong(lowerCase(row.cells.front()), tags)) continue;
    row.cells.erase(row.cells.begin());
    sheet.rows.push_back(std::move(row));
  }
  return sheet;
}

Sheet groupOfAgs(Sheet sheet, const SheetOptions& options, const std::string& name,
                 Monitor& monitor) {
  std::vector<std::string> groups;
  std::vector<std::size_t> starts;
  for (std::size_t i = 0; i < sheet.rows.size(); ++i) {
    if (!isTagged(sheet.rows[i], "group") || sheet.rows[i].cells.size() != 2) continue;
    groups.push_back(sheet.rows[i].cells[1]);
    starts.push_back(i);
  }
  starts.push_back(sheet.rows.size());
  std::vector<std::string> wanted = options.sheetHints;
  if (wanted.empty()) wanted = {"loca"};
  if (!options.sheet.empty()) wanted = {lowerCase(options.sheet)};
  const auto group = std::ranges::find_if(groups, [&](const std::string& one) {
    return std::ranges::count(wanted, lowerCase(one)) > 0;
  });
  if (group == groups.end()) {
    throw Error(
        i18n("'%1' is an AGS file with the groups %2. Run Import samples with SHEET set to the one "
             "that you need.",
             name, join(groups, ", ")));
  }
  monitor.info(i18n("'%1' is an AGS file, and its group %2 is read.", name, *group));
  const std::size_t index = group - groups.begin();
  return tagged(std::span(sheet.rows).subspan(starts[index], starts[index + 1] - starts[index]),
                "heading unit data", DecimalMark::kPoint);
}

/// "DEPT.M  1670.0 : description"
struct LogLine {
  explicit LogLine(std::string_view line) {
    const std::size_t dot = std::min(line.find('.'), line.size());
    name = trimmed(line.substr(0, dot));
    line.remove_prefix(std::min(dot + 1, line.size()));
    line = line.substr(0, line.rfind(':'));
    const std::size_t space = std::min(line.find_first_of(" \t"), line.size());
    unit = line.substr(0, space);
    value = trimmed(line.substr(space));
  }

  std::string name;
  std::string unit;
  std::string value;
};

}  // namespace

Sheet withoutRecords(Sheet sheet, const SheetOptions& options, const std::string& name,
                     Monitor& monitor) {
  std::vector<Row>& rows = sheet.rows;
  if (rows.size() < 2) return sheet;
  if (isTagged(rows[0], "group") && rows[0].cells.size() == 2 && isTagged(rows[1], "heading"))
    return groupOfAgs(std::move(sheet), options, name, monitor);
  if (rows[0].cells.front().starts_with("**") && rows[1].cells.front().starts_with('*'))
    throw Error(i18n("'%1' is an AGS 3 file. Convert it to AGS 4, or save a group as CSV.", name));
  const auto has = [&](const char* tag) {
    return std::ranges::any_of(rows, [&](const Row& row) { return isTagged(row, tag); });
  };
  if (!has("h1000") || !has("d")) return sheet;
  monitor.info(
      i18n("'%1' is a government template: its records H1000, H1001 and D are read.", name));
  return tagged(rows, "h1000 h1001 d", sheet.likelyMark);
}

std::optional<Sheet> asWellLog(std::string_view text, const std::string& name,
                               const Monitor& monitor) {
  const std::size_t data = text.substr(0, 1U << 18U).find("\n~A");
  if (data == std::string_view::npos || text.substr(0, data).find("~V") == std::string_view::npos)
    return std::nullopt;
  const std::vector<std::string> lines = split(text.substr(0, data), '\n');
  Row names{lines.size(), {"hole"}};
  Row units{lines.size() + 1, {""}};
  std::string well = name;
  std::optional<double> null;
  char section = 0;
  for (const std::string& line : lines) {
    if (line.starts_with('~') && line.size() > 1) section = line[1];
    if (line.starts_with('~') || line.starts_with('#') || trimmed(line).empty()) continue;
    const LogLine entry(line);
    if ((entry.name == "VERS" && !entry.value.starts_with('2')) ||
        (entry.name == "WRAP" && entry.value != "NO"))
      throw Error(
          i18n("'%1' is a LAS file. Save it as LAS 2.0 without wrapping, or as CSV.", name));
    if (section == 'W' && entry.name == "WELL" && !entry.value.empty()) well = entry.value;
    if (section == 'W' && entry.name == "NULL") null = parseNumber(entry.value);
    if (section != 'C') continue;
    const bool isDepth = names.cells.size() == 1;
    names.cells.push_back(isDepth ? "depth" : entry.name);
    units.cells.push_back(isDepth && entry.unit == "F" ? "ft" : entry.unit);
  }
  Sheet sheet = splitText(text.substr(std::min(text.find('\n', data + 1), text.size())),
                          Delimiter::kSpaces, name, monitor);
  for (Row& row : sheet.rows) {
    for (std::string& cell : row.cells) cell = null && parseNumber(cell) == null ? "-" : cell;
    row.cells.insert(row.cells.begin(), well);
    row.number += lines.size();
  }
  sheet.rows.insert(sheet.rows.begin(), {names, units});
  sheet.headerFirst = true;
  sheet.likelyMark = DecimalMark::kPoint;
  return sheet;
}

}  // namespace orestat
