#include <gtest/gtest.h>

#include <numbers>

#include "fixtures.h"
#include "geostat/drillholes/compositing.h"
#include "geostat/drillholes/intercepts.h"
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

TEST(Trace, FollowsAQuarterCircleBetweenTwoStations) {
  const double quarter = 100 * std::numbers::pi / 2;
  const Point3 end = Trace({}, {{0, 90, 90}, {quarter, 90, 0}}).at(quarter);
  EXPECT_LT(length(end - Point3{100, 0, -100}), 1e-9);
}

/// Vertical, with two lenses: 2 m at 6 and, after 3 m of waste, 1 m at 3.
Hole holeWithTwoLenses() {
  return {"A", Trace(), {{0, 4, {0.0}}, {4, 6, {6.0}}, {6, 9, {0.0}}, {9, 10, {3.0}}}, 0, 10, 10};
}

TEST(Intercepts, TheBestLensComesFirstWithItsTrueThickness) {
  const auto found =
      findIntercepts(holeWithTwoLenses(), {.cutoff = 1, .orebody = Plane{{}, 60, 90}});
  ASSERT_EQ(found.size(), 2U);
  EXPECT_NEAR(found[0].thickness, 1, 1e-12);
  EXPECT_DOUBLE_EQ(found[0].grades[0], 6);
}

TEST(Intercepts, SummedLensesLeaveOutTheWasteThatBridgedOnesHold) {
  const Intercept summed =
      findIntercepts(holeWithTwoLenses(), {.cutoff = 1, .lenses = Lenses::kSum}).at(0);
  const Intercept bridged = findIntercepts(holeWithTwoLenses(), {.cutoff = 1, .maxWaste = 3}).at(0);
  EXPECT_DOUBLE_EQ(summed.grades[0], 15.0 / 3);
  EXPECT_DOUBLE_EQ(bridged.grades[0], 15.0 / 6);
}

TEST(Composites, WeighTheirSamplesByLength) {
  std::vector<MetalAccount> metal(1);
  const auto made = compositeHole(holeWithTwoLenses(), {.length = 5}, metal);
  ASSERT_EQ(made.size(), 2U);
  EXPECT_DOUBLE_EQ(made[0].grades[0], 6.0 / 5);
  EXPECT_DOUBLE_EQ(made[1].grades[0], 9.0 / 5);
}

}  // namespace
}  // namespace orestat
