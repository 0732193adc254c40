#include "geostat/blocks/edge_extrapolation.h"

#include <array>
#include <cstdint>
#include <utility>

namespace orestat {
namespace {

struct Sighting {
  double distance = kInfinity;
  double sum = 0;
  double count = 0;

  void add(double away, double grade) {
    if (away < distance * (1 - 1e-9)) *this = {away, 0, 0};
    if (away > distance * (1 + 1e-9)) return;
    sum += grade;
    ++count;
  }
};

/// Walks one line of cells. Each wanted cell looks back at the last two informed ones.
void walkLine(const Grid& grid, const std::vector<double>& values, const std::vector<bool>& wanted,
              const Box& range, std::array<std::int64_t, 2> start, std::array<int, 2> step,
              std::vector<Sighting>& sightings) {
  const double stride = length({step[0] * grid.cellWidth, step[1] * grid.cellHeight});
  Point last{kNoValue, kNoValue};  // x is the position along the line, and y the grade
  Point before = last;
  double position = 0;
  for (auto [x, y] = start;
       x >= 0 && y >= 0 && std::cmp_less(x, grid.columns) && std::cmp_less(y, grid.rows);
       x += step[0], y += step[1], ++position) {
    const std::size_t cell = y * grid.columns + x;
    if (!std::isnan(values[cell])) {
      before = std::exchange(last, {position, values[cell]});
    } else if (wanted[cell] && !std::isnan(last.x)) {
      const double slope = std::isnan(before.x) ? 0 : (last.y - before.y) / (last.x - before.x);
      sightings[cell].add(
          (position - last.x) * stride,
          std::clamp(last.y + (position - last.x) * slope, range.low.x, range.high.x));
    }
  }
}

}  // namespace

std::vector<double> extrapolateEdges(const Grid& grid, const std::vector<double>& values,
                                     const std::vector<bool>& wanted, Monitor& monitor) {
  constexpr std::array<std::array<int, 2>, 8> kSteps{
      {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}}};
  Box range;
  for (const double value : values) {
    if (!std::isnan(value)) range.include(Point{value, 0});
  }
  const auto columns = static_cast<std::int64_t>(grid.columns);
  const auto rows = static_cast<std::int64_t>(grid.rows);
  std::vector<Sighting> sightings(values.size());
  for (std::size_t direction = 0; direction < kSteps.size(); ++direction) {
    monitor.progress(share(direction, kSteps.size()));
    const auto [dx, dy] = kSteps[direction];
    for (std::int64_t y = 0; y < rows; ++y) {
      for (std::int64_t x = 0; x < columns; ++x) {
        const bool entersGrid = x - dx < 0 || x - dx >= columns || y - dy < 0 || y - dy >= rows;
        if (!entersGrid) continue;
        monitor.stopIfCancelled();
        walkLine(grid, values, wanted, range, {x, y}, kSteps[direction], sightings);
      }
    }
  }
  std::vector<double> filled = values;
  for (std::size_t cell = 0; cell < filled.size(); ++cell) {
    if (sightings[cell].count > 0) filled[cell] = sightings[cell].sum / sightings[cell].count;
  }
  return filled;
}

}  // namespace orestat
