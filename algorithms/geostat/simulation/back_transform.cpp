#include "geostat/simulation/back_transform.h"

#include <cmath>
#include <numeric>

namespace orestat {

NuggetAverage::NuggetAverage(const ScoreTable& table, double nugget, double low, double high)
    : low_(low),
      cellsPerScore_(kCells / (high - low)),
      lowest_(table.grades.front()),
      highest_(table.grades.back()) {
  constexpr double kReach = 4.5;
  // Where the nugget lifts fewer than one point in 200 off the lowest value, a block has none
  // above it. Barren ground would otherwise count as ore at a cutoff of 0.
  constexpr double kBarrenReach = 2.6;
  const double deviation = std::sqrt(nugget);
  const auto reach = static_cast<std::size_t>(kReach * deviation * cellsPerScore_);
  std::vector<double> weights(2 * reach + 1, 1.0);
  for (std::size_t k = 1; k <= reach; ++k)
    weights[reach - k] = weights[reach + k] =
        std::exp(-square(real(k) / cellsPerScore_) / nugget / 2);
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  std::vector<double> excess(kCells + weights.size());
  for (std::size_t i = 0; i < excess.size(); ++i)
    excess[i] = table.gradeOf(low + (real(i) - real(reach)) / cellsPerScore_) - lowest_;
  for (std::size_t i = 0; i <= kCells; ++i) {
    const bool barren =
        table.gradeOf(low + real(i) / cellsPerScore_ + kBarrenReach * deviation) == lowest_;
    means_.push_back(
        lowest_ +
        (barren ? 0 : std::inner_product(weights.begin(), weights.end(), &excess[i], 0.0) / total));
  }
}

double NuggetAverage::logSlope(double score) const {
  const std::size_t cell = locate(score).first;
  const double middle = (means_[cell] + means_[cell + 1]) / 2;
  return means_[cell] > 0 ? (means_[cell + 1] - means_[cell]) * cellsPerScore_ / middle : 0;
}

}  // namespace orestat
