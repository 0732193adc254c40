#include <gtest/gtest.h>

#include "fixtures.h"
#include "geostat/drillholes/overlaps.h"

namespace orestat {
namespace {

/// The rule in plain words: the mean of the shortest rows that have the grade, and start first.
double gradeAt(const std::vector<Interval>& rows, std::size_t grade, double depth) {
  std::pair best{kInfinity, kInfinity};
  std::vector<double> values;
  for (const Interval& row : rows) {
    if (depth < row.from || depth > row.to || std::isnan(row.grades[grade])) continue;
    const std::pair rank{row.length(), row.from};
    if (rank < best) values.clear();
    best = std::min(best, rank);
    if (rank == best) values.push_back(row.grades[grade]);
  }
  double sum = 0;
  for (const double value : values) sum += value;
  return values.empty() ? kNoValue : sum / real(values.size());
}

TEST(Overlaps, MatchTheRuleAtEveryDepth) {
  constexpr int kDeepest = 20;
  for (int seed = 0; seed < 200; ++seed) {
    Dice dice(seed);
    const auto grade = [&] { return dice.below(4) == 0 ? kNoValue : real(dice.below(100)); };
    std::vector<Interval> rows;
    for (int i = 0; i < 15; ++i) {
      const double from = real(dice.below(kDeepest - 5));
      rows.push_back({from, from + 1 + real(dice.below(5)), {grade(), grade()}});
    }
    const std::vector<Interval> parts = withoutOverlaps(rows);
    for (int metre = 0; metre < kDeepest; ++metre) {
      const auto found = intervalsWithin(parts, metre, metre + 1);
      ASSERT_LE(found.size(), 1U);
      for (std::size_t g = 0; g < 2; ++g) {
        const double wanted = gradeAt(rows, g, metre + 0.5);
        const double given = found.empty() ? kNoValue : found[0].grades[g];
        EXPECT_TRUE(given == wanted || (std::isnan(given) && std::isnan(wanted))) << seed;
      }
    }
  }
}

}  // namespace
}  // namespace orestat
