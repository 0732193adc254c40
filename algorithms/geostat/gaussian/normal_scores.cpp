#include "geostat/gaussian/normal_scores.h"

#include <numeric>

#include "geostat/base/normal.h"

namespace orestat {
namespace {

/// Shares that sum to one. Even a sample without weight needs a finite score.
std::vector<double> probabilitiesOf(std::span<const Sample> samples) {
  double total = 0;
  for (const Sample& sample : samples) total += sample.weight;
  const double least = 1e-6 * total / real(samples.size());
  std::vector<double> shares;
  for (const Sample& sample : samples) shares.push_back(std::max(sample.weight, least));
  total = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& part : shares) part /= total;
  return shares;
}

Distribution distributionOf(std::span<const Sample> declustered) {
  const std::vector<double> shares = probabilitiesOf(declustered);
  Distribution grades;
  for (std::size_t i = 0; i < shares.size(); ++i) grades.add(declustered[i].value, shares[i]);
  grades.finish();
  return grades;
}

ScoreTable tableOf(const std::vector<Distribution::Atom>& atoms) {
  ScoreTable table;
  double below = 0;
  for (const Distribution::Atom& atom : atoms) {
    table.grades.push_back(atom.value);
    table.scores.push_back(normalQuantile(std::min(below + atom.probability / 2, 1 - 1e-15)));
    below += atom.probability;
  }
  return table;
}

}  // namespace

ScoreTable ScoreTable::of(std::span<const Sample> declustered) {
  return tableOf(distributionOf(declustered).atoms());
}

double ScoreTable::scoreOf(double grade) const { return interpolate(grades, scores, grade); }
double ScoreTable::gradeOf(double score) const { return interpolate(scores, grades, score); }

Samples withScores(const Samples& declustered) {
  const ScoreTable table = ScoreTable::of(declustered);
  return withValues(declustered, [&](double grade) { return table.scoreOf(grade); });
}

TiedScoreTable::TiedScoreTable(std::span<const Sample> declustered) {
  // Rounded assays tie by chance, over intervals too narrow to matter.
  constexpr double kLeastProbability = 0.01;
  constexpr double kFarthestScore = 8;
  std::vector<double> sorted = valuesOf(declustered);
  std::ranges::sort(sorted);
  const Distribution grades = distributionOf(declustered);
  double below = 0;
  for (const Distribution::Atom& atom : grades.atoms()) {
    const double above = &atom == &grades.atoms().back() ? 1 : below + atom.probability;
    std::vector<double> scores{normalQuantile((below + above) / 2)};
    if (atom.probability >= kLeastProbability &&
        std::ranges::upper_bound(sorted, atom.value) -
                std::ranges::lower_bound(sorted, atom.value) >
            1) {
      scores = {normalQuantile(below), normalQuantile(above)};
      ties.push_back({atom.value, scores[0], scores[1]});
    }
    for (const double score : scores) {
      table.grades.push_back(atom.value);
      table.scores.push_back(std::clamp(score, -kFarthestScore, kFarthestScore));
    }
    below = above;
  }
}

int TiedScoreTable::tieOf(double grade) const {
  const auto found = std::ranges::lower_bound(ties, grade, {}, &Tie::grade);
  return found != ties.end() && found->grade == grade ? static_cast<int>(found - ties.begin())
                                                      : kNone;
}

}  // namespace orestat
