#include "geostat/counting/error_classes.h"

#include <algorithm>
#include <cmath>

#include "geostat/classes/classes.h"

namespace orestat {
namespace {

constexpr double kTolerance = 0.15;
constexpr double kMostMisses = 0.1;

/// Sums any square of a grid at once, with the cells that it cuts counted by their shares.
class SummedAreas {
 public:
  SummedAreas(const Grid& grid, const std::vector<double>& values)
      : grid_(grid), stride_(grid.columns + 1), sums_(stride_ * (grid.rows + 1), 0.0) {
    for (std::size_t row = 0; row < grid.rows; ++row) {
      double run = 0;
      for (std::size_t column = 0; column < grid.columns; ++column) {
        run += values[row * grid.columns + column];
        sums_[(row + 1) * stride_ + column + 1] = sums_[row * stride_ + column + 1] + run;
      }
    }
  }

  [[nodiscard]] double around(std::size_t cell, double halfSide) const {
    const std::size_t row = cell / grid_.columns;
    const Point centre{real(cell % grid_.columns) + 0.5, real(row) + 0.5};
    const Point half{halfSide / grid_.cellWidth, halfSide / grid_.cellHeight};
    const Point low = centre - half;
    const Point high = centre + half;
    return upTo(high.x, high.y) - upTo(low.x, high.y) - upTo(high.x, low.y) + upTo(low.x, low.y);
  }

 private:
  [[nodiscard]] double upTo(double x, double y) const {
    x = std::clamp(x, 0.0, real(grid_.columns));
    y = std::clamp(y, 0.0, real(grid_.rows));
    const std::size_t column = std::min(static_cast<std::size_t>(x), grid_.columns - 1);
    const std::size_t row = std::min(static_cast<std::size_t>(y), grid_.rows - 1);
    const double* above = &sums_[row * stride_ + column];
    const double* below = above + stride_;
    const double top = above[0] + (x - real(column)) * (above[1] - above[0]);
    const double bottom = below[0] + (x - real(column)) * (below[1] - below[0]);
    return top + (y - real(row)) * (bottom - top);
  }

  const Grid& grid_;
  std::size_t stride_;
  std::vector<double> sums_;
};

}  // namespace

ErrorClasses::ErrorClasses(const Grid& grid, const std::vector<double>& meanTonnes,
                           const std::vector<double>& meanMetal, double production,
                           const Monitor& monitor)
    : grid_(grid) {
  const SummedAreas tonnes(grid, meanTonnes);
  const SummedAreas metal(grid, meanMetal);
  for (std::size_t index = 0; index < grid.cells(); ++index) {
    if (!(meanTonnes[index] > 0)) continue;
    monitor.stopIfCancelled();
    const auto periodOf = [&](double wanted) {
      double low = 0;
      double high = grid.extent().diagonal();
      for (int halving = 0; halving < 24; ++halving) {
        const double middle = (low + high) / 2;
        (tonnes.around(index, middle) < wanted ? low : high) = middle;
      }
      return Period{high, metal.around(index, high)};
    };
    cells_.push_back({index, {periodOf(production / 4), periodOf(production)}});
  }
}

void ErrorClasses::add(const std::vector<double>& metal) {
  const SummedAreas sums(grid_, metal);
  ++realisations_;
  for (Cell& cell : cells_) {
    for (Period& period : cell.periods) {
      const double error = std::abs(sums.around(cell.index, period.halfSide) - period.meanMetal);
      period.misses += error < kTolerance * period.meanMetal ? 0 : 1;
    }
  }
}

std::vector<int> ErrorClasses::classes() const {
  std::vector<int> all(grid_.cells(), kNone);
  const auto holds = [&](const Period& period) {
    return real(period.misses) <= kMostMisses * real(realisations_);
  };
  for (const Cell& cell : cells_)
    all[cell.index] = holds(cell.periods[0])   ? kMeasured
                      : holds(cell.periods[1]) ? kIndicated
                                               : kInferred;
  return all;
}

}  // namespace orestat
