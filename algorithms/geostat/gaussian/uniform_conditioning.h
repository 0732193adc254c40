#pragma once

#include "geostat/gaussian/anamorphosis.h"

namespace orestat {

/// What mining units inside a panel recover, given only the panel's kriged grade.
class UniformConditioning {
 public:
  /// The two support coefficients have panel < unit.
  UniformConditioning(const Anamorphosis& points, double unit, double panel,
                      const std::vector<double>& cutoffs);

  /// Whether the model of panel grades reaches this one. If not, its nearest end is used.
  [[nodiscard]] bool covers(double panelGrade) const;
  [[nodiscard]] Recovery recover(double panelGrade, std::size_t cutoff) const;

 private:
  /// Rising, at close scores; and for each cutoff, what each recovers.
  std::vector<double> panelGrades_;
  std::vector<std::vector<Recovery>> recoveries_;
};

}  // namespace orestat
