#include "geostat/gaussian/uniform_conditioning.h"

#include "geostat/base/normal.h"
#include "geostat/base/roots.h"

namespace orestat {

UniformConditioning::UniformConditioning(const Anamorphosis& points, double unit, double panel,
                                         const std::vector<double>& cutoffs) {
  constexpr double kStep = 0.0025;
  constexpr int kSteps = 2000;
  const Anamorphosis units = points.onBlocks(unit);
  const Anamorphosis panels = points.onBlocks(panel);
  // The series is trusted from the centre outwards for as long as it rises.
  int first = 0;
  int last = 0;
  while (first > -kSteps && panels((first - 1) * kStep) < panels(first * kStep)) --first;
  while (last < kSteps && panels((last + 1) * kStep) > panels(last * kStep)) ++last;
  for (int i = first; i <= last; ++i) panelGrades_.push_back(panels(i * kStep));

  // Given the panel's score y, a unit's score is normal with the mean R y and the variance 1 - R^2.
  const double correlation = panel / unit;
  const double spread = std::sqrt(1 - square(correlation));
  for (const double cutoff : cutoffs) {
    const double threshold = units.scoreAt(cutoff);
    std::vector<Recovery>& table = recoveries_.emplace_back();
    for (int i = first; i <= last; ++i) {
      const double centre = correlation * i * kStep;
      const double from = (threshold - centre) / spread;
      Recovery recovery{normalCdf(-from), from < -7 ? panels(i * kStep) : 0};
      if (std::abs(from) <= 7) {
        forSimpsonNodes(from, 7, 140, [&](double u, double weight) {
          recovery.metal += weight * normalDensity(u) * units(centre + spread * u);
        });
      }
      recovery.metal =
          std::max(recovery.metal, recovery.tonnage > 0 ? recovery.tonnage * cutoff : 0);
      table.push_back(recovery);
    }
  }
}

bool UniformConditioning::covers(double panelGrade) const {
  return panelGrade >= panelGrades_.front() && panelGrade <= panelGrades_.back();
}

Recovery UniformConditioning::recover(double panelGrade, std::size_t cutoff) const {
  const std::vector<Recovery>& table = recoveries_[cutoff];
  const auto above = static_cast<std::size_t>(std::ranges::upper_bound(panelGrades_, panelGrade) -
                                              panelGrades_.begin());
  if (above == 0 || above == table.size()) {
    // What the panel has beyond the model's end is shared evenly among its units.
    const std::size_t end = above == 0 ? 0 : above - 1;
    return {table[end].tonnage,
            table[end].metal + table[end].tonnage * (panelGrade - panelGrades_[end])};
  }
  const double along =
      (panelGrade - panelGrades_[above - 1]) / (panelGrades_[above] - panelGrades_[above - 1]);
  return {std::lerp(table[above - 1].tonnage, table[above].tonnage, along),
          std::lerp(table[above - 1].metal, table[above].metal, along)};
}

}  // namespace orestat
