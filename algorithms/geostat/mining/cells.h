#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace orestat {

/// A rectangle's size, in cells.
struct CellSize {
  std::size_t columns = 1;
  std::size_t rows = 1;

  friend bool operator==(const CellSize&, const CellSize&) = default;
  [[nodiscard]] std::size_t cells() const { return columns * rows; }
};

/// One value for each cell of a grid, in rows from the top down.
template <typename Value>
struct Cells {
  Cells() = default;
  explicit Cells(CellSize size, Value fill = {})
      : columns(size.columns), rows(size.rows), values(size.cells(), fill) {}

  [[nodiscard]] CellSize size() const { return {columns, rows}; }
  [[nodiscard]] std::size_t count() const { return values.size(); }
  Value& operator[](std::size_t index) { return values[index]; }
  const Value& operator[](std::size_t index) const { return values[index]; }
  Value& operator()(std::size_t column, std::size_t row) { return values[row * columns + column]; }
  const Value& operator()(std::size_t column, std::size_t row) const {
    return values[row * columns + column];
  }

  std::size_t columns = 0;
  std::size_t rows = 0;
  std::vector<Value> values;
};

/// 1 for the cells of a set, and 0 for the rest.
using CellSet = Cells<std::uint8_t>;

CellSet complementOf(CellSet set);
CellSet intersectionOf(CellSet a, const CellSet& b);
bool isEmpty(const CellSet& set);
double sumOver(const CellSet& set, const Cells<double>& values);

/// The top left cells of all rectangles of the size that lie wholly in the set: its erosion.
CellSet cornersWithin(const CellSet& set, CellSize size);
/// The cells of the rectangles that have these top left cells: the dilation.
CellSet coveredFrom(const CellSet& corners, CellSize size);

enum class Joined : std::uint8_t { kBySides, kAlsoByCorners };

/// Cells of one kind that are joined.
struct Regions {
  /// Counted from 1, in the order of each region's first cell. 0 where the kind is 0.
  Cells<std::uint32_t> numbers;
  std::size_t count = 0;
};
template <typename Kind>
Regions regionsOf(const Cells<Kind>& kinds, Joined joined = Joined::kBySides);

}  // namespace orestat
