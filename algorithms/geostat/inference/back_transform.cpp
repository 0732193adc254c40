#include "geostat/inference/back_transform.h"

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
  std::vector<double> sums(kCells + 1);
  for (std::size_t k = 0; k < weights.size(); ++k) {
    for (std::size_t i = 0; i <= kCells; ++i) sums[i] += weights[k] * excess[i + k];
  }
  bool barren = true;
  for (std::size_t i = 0; i <= kCells; ++i) {
    barren = barren &&
             table.gradeOf(low + real(i) / cellsPerScore_ + kBarrenReach * deviation) == lowest_;
    means_.push_back(lowest_ + (barren ? 0 : sums[i] / total));
  }
}

double NuggetAverage::logSlope(double score) const {
  const std::size_t cell = locate(score).first;
  const double middle = (means_[cell] + means_[cell + 1]) / 2;
  return means_[cell] > 0 ? (means_[cell + 1] - means_[cell]) * cellsPerScore_ / middle : 0;
}

IndexedScoreTable::IndexedScoreTable(const ScoreTable& table)
    : table_(&table), steps_(4 * table.scores.size()), before_(steps_ + 1) {
  for (const double score : table.scores) ++before_[stepOf(score) + 1];
  std::partial_sum(before_.begin(), before_.end(), before_.begin());
}

std::size_t IndexedScoreTable::stepOf(double score) const {
  constexpr double kReach = 4;
  const double step = (score + kReach) * (real(steps_) / (2 * kReach));
  return step > 0 ? static_cast<std::size_t>(std::min(step, real(steps_ - 1))) : 0;
}

double IndexedScoreTable::gradeOf(double score) const {
  const std::size_t step = stepOf(score);
  const std::size_t first = std::max<std::size_t>(before_[step], 1) - 1;
  const std::size_t count =
      std::min<std::size_t>(before_[step + 1] + 1, table_->scores.size()) - first;
  return interpolate({&table_->scores[first], count}, {&table_->grades[first], count}, score);
}

}  // namespace orestat
