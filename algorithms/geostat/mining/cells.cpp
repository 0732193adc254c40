#include "geostat/mining/cells.h"

#include <algorithm>

namespace orestat {

CellSet complementOf(CellSet set) {
  for (std::uint8_t& cell : set.values) cell ^= 1U;
  return set;
}

CellSet intersectionOf(CellSet a, const CellSet& b) {
  std::ranges::transform(a.values, b.values, a.values.begin(), [](std::uint8_t x, std::uint8_t y) {
    return static_cast<std::uint8_t>(x & y);
  });
  return a;
}

bool isEmpty(const CellSet& set) { return std::ranges::find(set.values, 1) == set.values.end(); }

double sumOver(const CellSet& set, const Cells<double>& values) {
  double sum = 0;
  for (std::size_t i = 0; i < set.count(); ++i) sum += set[i] != 0 ? values[i] : 0;
  return sum;
}

CellSet cornersWithin(const CellSet& set, CellSize size) {
  CellSet corners(set.size());
  std::vector<std::size_t> wideRowsBelow(set.columns);
  for (std::size_t row = set.rows; row-- > 0;) {
    std::size_t toTheRight = 0;
    for (std::size_t column = set.columns; column-- > 0;) {
      toTheRight = set(column, row) != 0 ? toTheRight + 1 : 0;
      wideRowsBelow[column] = toTheRight >= size.columns ? wideRowsBelow[column] + 1 : 0;
      corners(column, row) = wideRowsBelow[column] >= size.rows ? 1 : 0;
    }
  }
  return corners;
}

CellSet coveredFrom(const CellSet& corners, CellSize size) {
  CellSet covered(corners.size());
  std::vector<std::size_t> coveredToRow(corners.columns);
  for (std::size_t row = 0; row < corners.rows; ++row) {
    std::size_t coveredToColumn = 0;
    for (std::size_t column = 0; column < corners.columns; ++column) {
      if (corners(column, row) != 0) coveredToColumn = column + size.columns;
      if (column < coveredToColumn) coveredToRow[column] = row + size.rows;
      covered(column, row) = row < coveredToRow[column] ? 1 : 0;
    }
  }
  return covered;
}

template <typename Kind>
Regions regionsOf(const Cells<Kind>& kinds, Joined joined) {
  Regions regions{Cells<std::uint32_t>(kinds.size())};
  std::vector<std::size_t> waiting;
  for (std::size_t first = 0; first < kinds.count(); ++first) {
    if (kinds[first] == 0 || regions.numbers[first] != 0) continue;
    const auto number = static_cast<std::uint32_t>(++regions.count);
    const auto reach = [&](std::size_t cell) {
      if (kinds[cell] != kinds[first] || regions.numbers[cell] != 0) return;
      regions.numbers[cell] = number;
      waiting.push_back(cell);
    };
    for (reach(first); !waiting.empty();) {
      const std::size_t cell = waiting.back();
      waiting.pop_back();
      const std::size_t column = cell % kinds.columns;
      // Above the first row, the index wraps round to a huge one.
      for (const std::size_t middle : {cell - kinds.columns, cell, cell + kinds.columns}) {
        if (middle >= kinds.count()) continue;
        reach(middle);
        if (middle != cell && joined == Joined::kBySides) continue;
        if (column > 0) reach(middle - 1);
        if (column + 1 < kinds.columns) reach(middle + 1);
      }
    }
  }
  return regions;
}

template Regions regionsOf(const Cells<std::uint8_t>&, Joined);
template Regions regionsOf(const Cells<std::uint32_t>&, Joined);

}  // namespace orestat
