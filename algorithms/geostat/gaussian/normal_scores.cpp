#include "geostat/gaussian/normal_scores.h"

#include <numeric>

#include "geostat/base/normal.h"
#include "geostat/base/parallel.h"
#include "geostat/base/random.h"
#include "geostat/geometry/point_index.h"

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
  const std::vector<double> shares = probabilitiesOf(declustered);
  Distribution grades;
  for (std::size_t i = 0; i < shares.size(); ++i) grades.add(declustered[i].value, shares[i]);
  grades.finish();
  return tableOf(grades.atoms());
}

double ScoreTable::scoreOf(double grade) const { return interpolate(grades, scores, grade); }
double ScoreTable::gradeOf(double score) const { return interpolate(scores, grades, score); }

Samples withScores(const Samples& declustered) {
  const ScoreTable table = ScoreTable::of(declustered);
  return withValues(declustered, [&](double grade) { return table.scoreOf(grade); });
}

RankedScores rankedScores(const Samples& declustered, Monitor& monitor) {
  if (allEqual(declustered)) return {withScores(declustered), ScoreTable::of(declustered)};
  const PointIndex index(locationsOf(declustered));
  std::vector<double> sorted = valuesOf(declustered);
  std::ranges::sort(sorted);
  std::vector<std::tuple<double, double, double, std::size_t>> ranks(declustered.size());
  Silent silent(monitor);
  parallelChunks(ranks.size(), 1024, silent, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      double localMean = 0;
      const auto equals = std::equal_range(sorted.begin(), sorted.end(), declustered[i].value);
      if (equals.second - equals.first > 1) {
        // Weighting by rank of distance looks far enough to order even a wide barren zone.
        double rank = 0;
        for (const PointIndex::Hit& hit : index.nearest(declustered[i].at, 33)) {
          localMean += declustered[hit.index].value / (++rank + 1);
        }
      }
      ranks[i] = {declustered[i].value, localMean, Random(1).uniforms(i)[0], i};
    }
  });
  std::ranges::sort(ranks);
  const std::vector<double> shares = probabilitiesOf(declustered);
  std::vector<Distribution::Atom> atoms;
  atoms.reserve(ranks.size());
  for (const auto& [grade, localMean, chance, i] : ranks) atoms.push_back({grade, shares[i]});
  RankedScores ranked{declustered, tableOf(atoms)};
  for (std::size_t k = 0; k < ranks.size(); ++k)
    ranked.samples[std::get<3>(ranks[k])].value = ranked.table.scores[k];
  return ranked;
}

}  // namespace orestat
