#include "geostat/classes/production_classes.h"

#include <algorithm>
#include <cmath>

#include "geostat/classes/classes.h"

namespace orestat {
namespace {

constexpr double kTolerance = 0.15;
/// Nine normal errors in ten are within so many standard deviations.
constexpr double kDeviations = 1.645;

/// Sums any square of a grid at once, with the cells that it cuts counted by their shares.
class SummedAreas {
 public:
  template <typename Value>
  SummedAreas(const Grid& grid, const std::vector<Value>& values)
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

/// For each cell with tonnes, half the side of the square around it that holds `wanted`.
std::vector<double> squaresHolding(const Grid& grid, const std::vector<double>& tonnes,
                                   double wanted, const Monitor& monitor) {
  const SummedAreas sums(grid, tonnes);
  std::vector<double> halfSides(grid.cells(), 0.0);
  for (std::size_t cell = 0; cell < grid.cells(); ++cell) {
    if (cell % 4096 == 0) monitor.stopIfCancelled();
    double low = 0;
    double high = tonnes[cell] > 0 ? grid.extent().diagonal() : 0;
    for (int halving = 0; halving < 24 && high > 0; ++halving) {
      const double middle = (low + high) / 2;
      (sums.around(cell, middle) < wanted ? low : high) = middle;
    }
    halfSides[cell] = high;
  }
  return halfSides;
}

/// The standard deviation of each square's metal over its mean. It is steadier than a count of the
/// realisations that miss.
std::vector<double> relativeErrors(const Grid& grid, const std::vector<double>& halfSides,
                                   const std::vector<std::vector<float>>& metal,
                                   const Monitor& monitor) {
  std::vector<double> sums(grid.cells(), 0.0);
  std::vector<double> squares = sums;
  for (const std::vector<float>& realisation : metal) {
    monitor.stopIfCancelled();
    const SummedAreas own(grid, realisation);
    for (std::size_t cell = 0; cell < grid.cells(); ++cell) {
      const double amount = halfSides[cell] > 0 ? own.around(cell, halfSides[cell]) : 0;
      sums[cell] += amount;
      squares[cell] += square(amount);
    }
  }
  const double count = real(metal.size());
  std::vector<double> errors(grid.cells(), 0.0);
  for (std::size_t cell = 0; cell < grid.cells(); ++cell) {
    if (halfSides[cell] == 0) continue;
    const double variance = std::max(squares[cell] - square(sums[cell]) / count, 0.0) / (count - 1);
    // Beyond 100% the size no longer matters, and would swamp its neighbours' in a mean.
    errors[cell] = sums[cell] > 0 ? std::min(std::sqrt(variance) * count / sums[cell], 1.0) : 1;
  }
  return errors;
}

/// Each error is itself unsure by a tenth or so, and alike in all the squares that overlap, which
/// would draw patches of chance. So it is averaged over those squares.
std::vector<double> smoothedErrors(const Grid& grid, const std::vector<double>& halfSides,
                                   std::vector<double> errors) {
  std::vector<double> inside(grid.cells());
  std::ranges::transform(halfSides, inside.begin(), [](double half) { return half > 0 ? 1 : 0; });
  const SummedAreas sums(grid, errors);
  const SummedAreas counts(grid, inside);
  for (std::size_t cell = 0; cell < grid.cells(); ++cell) {
    const double reach = 2 * halfSides[cell];
    if (reach > 0) errors[cell] = sums.around(cell, reach) / counts.around(cell, reach);
  }
  return errors;
}

}  // namespace

std::vector<int> classesByProduction(const Grid& grid, const std::vector<double>& tonnes,
                                     const std::vector<std::vector<float>>& metal,
                                     double production, const Monitor& monitor) {
  std::vector<int> classes(grid.cells());
  std::ranges::transform(tonnes, classes.begin(),
                         [](double own) { return own > 0 ? kInferred : kNone; });
  for (const auto& [years, resourceClass] :
       {std::pair(1.0, kIndicated), std::pair(0.25, kMeasured)}) {
    const std::vector<double> halfSides = squaresHolding(grid, tonnes, years * production, monitor);
    const std::vector<double> errors =
        smoothedErrors(grid, halfSides, relativeErrors(grid, halfSides, metal, monitor));
    for (std::size_t cell = 0; cell < grid.cells(); ++cell) {
      if (classes[cell] != kNone && kDeviations * errors[cell] <= kTolerance)
        classes[cell] = resourceClass;
    }
  }
  return classes;
}

}  // namespace orestat
