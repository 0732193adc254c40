#pragma once

#include <array>

#include "io/layers/layer.h"

namespace orestat {

/// The columns in which a sub-block carries its parent's centre and size.
inline constexpr std::array kParentColumns{"parent_x", "parent_y", "parent_dx", "parent_dy"};

inline std::vector<Cell> parentCells(const Box& parent) {
  return {parent.centre().x, parent.centre().y, parent.width(), parent.height()};
}

/// Empty if the layer lacks any of them.
inline std::vector<std::size_t> findParentColumns(const Layer& layer) {
  std::vector<std::size_t> columns;
  for (const char* name : kParentColumns) {
    const auto column = layer.findColumn(name);
    if (!column) return {};
    columns.push_back(*column);
  }
  return columns;
}

/// Empty where a value is missing.
inline Box parentOf(const Feature& feature, const std::vector<std::size_t>& columns) {
  std::array<double, 4> values{};
  for (std::size_t i = 0; i < values.size(); ++i) {
    const auto value = parseNumber(textOf(feature.cell(columns[i])));
    if (!value) return {};
    values[i] = *value;
  }
  const Point centre{values[0], values[1]};
  const Point half{values[2] / 2, values[3] / 2};
  return {centre - half, centre + half};
}

}  // namespace orestat
