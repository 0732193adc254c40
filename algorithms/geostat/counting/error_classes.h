#pragma once

#include <array>
#include <vector>

#include "geostat/base/monitor.h"
#include "geostat/geometry/grid.h"

namespace orestat {

/// Classes by the simulated error of production. Ground is measured where the square around it
/// that holds a quarter's tonnes has its metal within 15% of the mean in nine realisations of ten,
/// indicated where a year's square has, and otherwise inferred.
class ErrorClasses {
 public:
  /// Each list has a value for each cell of the grid. `production` is tonnes a year.
  ErrorClasses(const Grid& grid, const std::vector<double>& meanTonnes,
               const std::vector<double>& meanMetal, double production, const Monitor& monitor);

  /// Takes the metal of each cell in one more realisation.
  void add(const std::vector<double>& metal);
  /// Not yet smoothed. Cells without tonnes have kNone.
  [[nodiscard]] std::vector<int> classes() const;

 private:
  /// The square around a cell that holds one period's tonnes.
  struct Period {
    double halfSide = 0;
    double meanMetal = 0;
    std::size_t misses = 0;
  };
  struct Cell {
    std::size_t index;
    /// A quarter, then a year.
    std::array<Period, 2> periods;
  };

  Grid grid_;
  std::vector<Cell> cells_;
  std::size_t realisations_ = 0;
};

}  // namespace orestat
