#include "io/tables/cell.h"

#include "geostat/base/text.h"

namespace orestat {

std::string textOf(const Cell& cell) {
  if (const auto* text = std::get_if<std::string>(&cell)) return std::string(trimmed(*text));
  if (const auto* number = std::get_if<double>(&cell)) return exactNumber(*number);
  if (const auto* whole = std::get_if<std::int64_t>(&cell)) return std::to_string(*whole);
  return {};
}

}  // namespace orestat
