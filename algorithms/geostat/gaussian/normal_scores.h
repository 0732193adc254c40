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

/// For simulation, which needs a truly normal histogram. A grade that many samples share keeps the
/// whole interval of scores that its probability spans.
struct TiedScoreTable {
  struct Tie {
    double grade;
    /// Infinite at either end of the histogram.
    double lowScore;
    double highScore;
  };

  explicit TiedScoreTable(std::span<const Sample> declustered);
  /// The index of the tie with this grade; kNone if there is none.
  [[nodiscard]] int tieOf(double grade) const;

  ScoreTable table;
  std::vector<Tie> ties;
};

}  // namespace orestat
