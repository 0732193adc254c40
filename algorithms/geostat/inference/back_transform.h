#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "geostat/gaussian/normal_scores.h"

namespace orestat {

/// Turns the score of a field without its nugget into the mean value that points there would have.
/// The nugget averages out within any block, so giving each node this mean makes a block's grade
/// independent of the number of its nodes.
class NuggetAverage {
 public:
  /// It is most exact for scores from `low` to `high`, and goes on in a straight line beyond them.
  NuggetAverage(const ScoreTable& table, double nugget, double low, double high);

  [[nodiscard]] double operator()(double score) const {
    const auto [cell, along] = locate(score);
    const double mean = means_[cell] + along * (means_[cell + 1] - means_[cell]);
    return std::min(std::max(mean, lowest_), highest_);
  }
  /// The slope of the mean's logarithm. Weighting points by this variable shifts the mean of any
  /// score by this slope times the covariance of the two nuggets (Stein's lemma).
  [[nodiscard]] double logSlope(double score) const;

 private:
  static constexpr std::size_t kCells = 400;

  [[nodiscard]] std::pair<int, double> locate(double score) const {
    const double place = (score - low_) * cellsPerScore_;
    const auto cell = static_cast<int>(std::min(std::max(place, 0.0), kCells - 1.0));
    return {cell, place - cell};
  }

  double low_;
  double cellsPerScore_;
  double lowest_;
  double highest_;
  std::vector<double> means_;
};

/// ScoreTable::gradeOf for millions of scores: an index of even steps shortens its binary search.
/// The table must outlive it.
class IndexedScoreTable {
 public:
  explicit IndexedScoreTable(const ScoreTable& table);

  [[nodiscard]] double gradeOf(double score) const;

 private:
  [[nodiscard]] std::size_t stepOf(double score) const;

  const ScoreTable* table_;
  std::size_t steps_;
  /// For each step and one more, how many of the table's scores lie in earlier steps.
  std::vector<std::uint32_t> before_;
};

}  // namespace orestat
