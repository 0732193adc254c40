#include "ui/report/table_columns.h"

#include <algorithm>
#include <optional>

namespace orestat {
namespace {

/// A number, or a range of two.
bool isFigure(std::string text) {
  text = text.substr(0, text.find(" – "));
  std::erase_if(text, [](char letter) { return letter == ',' || letter == '%'; });
  return text.empty() || text == formatNumber(kNoValue) || parseNumber(text).has_value();
}

/// How many digits follow the point of a lone number or percentage; nothing for any other text.
std::optional<std::size_t> decimalsOf(std::string_view text) {
  if (text.ends_with('%')) text.remove_suffix(1);
  if (text.empty() || text.find_first_not_of("-0123456789,.") != std::string::npos)
    return std::nullopt;
  const std::size_t point = text.find('.');
  return point == std::string::npos ? 0 : text.size() - point - 1;
}

}  // namespace

std::string ColumnStyle::roomAfter(const std::string& cell) const {
  const std::size_t own = decimalsOf(cell).value_or(decimals);
  if (own >= decimals) return {};
  return (own == 0 ? "." : "") + std::string(decimals - own, '0');
}

std::vector<ColumnStyle> stylesOf(const TextTable& table) {
  std::vector<ColumnStyle> styles(table.headings.size());
  for (std::size_t column = 0; column < styles.size(); ++column) {
    ColumnStyle& style = styles[column];
    style.isFigures =
        std::ranges::all_of(table.rows, [&](const auto& row) { return isFigure(row[column]); });
    if (!style.isFigures) continue;
    for (const auto& row : table.rows)
      style.decimals = std::max(style.decimals, decimalsOf(row[column]).value_or(0));
  }
  return styles;
}

}  // namespace orestat
