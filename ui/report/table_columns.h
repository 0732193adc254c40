#pragma once

#include <string>
#include <vector>

#include "ui/report/report.h"

namespace orestat {

/// How a column of a table is set.
struct ColumnStyle {
  /// It holds only numbers or ranges, and is set to the right.
  bool isFigures = false;
  /// The most digits after a point in any of its numbers.
  std::size_t decimals = 0;

  /// The digits of room, and the point, that a cell needs on its right for the points to line up,
  /// such as ".00". Zeros in print would claim digits that rounding has dropped.
  [[nodiscard]] std::string roomAfter(const std::string& cell) const;
};

std::vector<ColumnStyle> stylesOf(const TextTable& table);

}  // namespace orestat
