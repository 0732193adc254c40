#pragma once

#include <cstdint>
#include <string>
#include <variant>

namespace orestat {

/// One value of a table; the first alternative is NULL.
using Cell = std::variant<std::monostate, double, std::int64_t, std::string>;

/// Trimmed; empty for NULL. The number 7 reads the same whether it was stored as 7 or as 7.0.
std::string textOf(const Cell& cell);

inline Cell wholeNumber(std::size_t count) { return static_cast<std::int64_t>(count); }

struct Column {
  enum Type { kReal, kInteger, kText };

  std::string name;
  Type type = kReal;
};

}  // namespace orestat
