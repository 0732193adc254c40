#pragma once

#include "geostat/samples/distribution.h"

namespace orestat {

/// Grades and their scores, both rising. Between entries it is linear, and beyond the ends flat,
/// so nothing is ever taken back to a grade outside the samples' range.
struct ScoreTable {
  std::vector<double> grades;
  std::vector<double> scores;

  /// Equal grades share the score of their mid-probability.
  static ScoreTable of(std::span<const Sample> declustered);

  [[nodiscard]] double scoreOf(double grade) const;
  [[nodiscard]] double gradeOf(double score) const;
};

/// The samples with their scores for values.
Samples withScores(const Samples& declustered);

struct RankedScores {
  Samples samples;
  ScoreTable table;
};

/// For simulation, which needs a truly normal histogram: equal grades get scores of their own,
/// in the order of their local means.
RankedScores rankedScores(const Samples& declustered, Monitor& monitor);

}  // namespace orestat
