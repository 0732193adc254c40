#include "geostat/classes/classes.h"

#include <gtest/gtest.h>

#include "patterns.h"

namespace orestat {
namespace {

constexpr std::array kWidest{25.0, 50.0, 100.0};
constexpr Grid kGrid{{900, 900}, 10, 10, 100, 100};

std::vector<double> spacingsOn(const Samples& samples) {
  const HoleSpacing holes(samples);
  std::vector<double> spacings(kGrid.cells());
  for (std::size_t cell = 0; cell < spacings.size(); ++cell) {
    spacings[cell] = holes.spacingAt(kGrid.centre(cell));
  }
  return spacings;
}

std::ptrdiff_t countAtLeast(const std::vector<int>& classes, int worst) {
  return std::ranges::count_if(classes, [&](int one) { return one >= kMeasured && one <= worst; });
}

std::size_t loneBlocks(const std::vector<int>& classes) {
  std::size_t count = 0;
  for (std::size_t cell = kGrid.columns; cell + kGrid.columns < classes.size(); ++cell) {
    const std::array beside{classes[cell - 1], classes[cell + 1], classes[cell - kGrid.columns],
                            classes[cell + kGrid.columns]};
    if (std::ranges::count(beside, classes[cell]) == 0) ++count;
  }
  return count;
}

TEST(HoleSpacing, IsTheSideOfASquarePattern) {
  const HoleSpacing holes(pattern(5, 5, {40, 40}));
  EXPECT_NEAR(holes.spacingAt({1060, 1060}), 40, 1e-9);
  EXPECT_NEAR(holes.spacingAt({1080, 1080}), std::sqrt(2.0) * 80 / 3, 1e-9);
  EXPECT_NEAR(holes.distanceAt({997, 996}), 5, 1e-9);
}

TEST(HoleSpacing, CountsTheSamplesOfOneHoleOnce) {
  Samples samples;
  for (const int hole : {0, 1, 2}) {
    for (Sample sample : pattern(1, 10, {0, 1}, {30.0 * hole, 0})) {
      sample.hole = hole;
      samples.push_back(sample);
    }
  }
  EXPECT_NEAR(HoleSpacing(samples).spacingAt({0, 4}), std::sqrt(2.0) * 30, 1e-9);
  samples.resize(20);
  EXPECT_EQ(HoleSpacing(samples).spacingAt({0, 4}), kInfinity);
}

TEST(Classes, FollowTheWidestSpacings) {
  for (const auto& [spacing, expected] : {std::pair{10.0, kMeasured},
                                          {25 + 1e-12, kMeasured},
                                          {26, kIndicated},
                                          {100, kInferred},
                                          {101, kUnclassified},
                                          {kInfinity, kUnclassified}}) {
    EXPECT_EQ(classOfSpacing(spacing, kWidest), expected) << spacing;
  }
}

TEST(Classes, RefuseSpacingsThatFallOrAreNotThree) {
  for (const std::vector<double>& widest : std::vector<std::vector<double>>{
           {100, 50, 25}, {25, 100, 50}, {25, 50}, {}, {0, 0, 0}, {-1, 5, 9}}) {
    EXPECT_THROW(requireClassSpacings(widest), Error);
  }
  EXPECT_NO_THROW(requireClassSpacings(std::array{0.0, 50.0, 50.0}));
}

TEST(Classes, KeepCloseInfillWithinAWidePattern) {
  const auto classes = classesBySpacing(
      kGrid, spacingsOn(pattern(11, 11, {80, 80}) + pattern(7, 7, {20, 20}, {1310, 1310})), kWidest,
      Monitor());
  // The infill spans 120 x 120, and its spacing holds for some 10 beyond that.
  EXPECT_NEAR(countAtLeast(classes, kMeasured) * kGrid.cellArea(), 140 * 140, 2500);
}

TEST(Classes, LeaveNoRingAroundTwinnedHoles) {
  const Samples samples = pattern(11, 11, {80, 80}) + pattern(2, 1, {3, 0}, {1402, 1402});
  const auto classes = classesBySpacing(kGrid, spacingsOn(samples), kWidest, Monitor());
  EXPECT_EQ(countAtLeast(classes, kIndicated), 0);
}

TEST(Classes, LeaveNoSpotsWhereThePatternIsJustTooWide) {
  const auto classes = classesBySpacing(kGrid, spacingsOn(pattern(25, 25, {53, 53}, {800, 800})),
                                        kWidest, Monitor());
  EXPECT_EQ(std::ranges::count(classes, kInferred), std::ssize(classes));
}

TEST(Classes, OfRandomDrillingHaveNoLoneBlockAndGainNoGround) {
  for (int seed = 0; seed < 12; ++seed) {
    Dice dice(seed);
    Samples samples = randomSamples(dice, 100 + 100 * seed);
    for (Sample& sample : samples) sample.at = Point{1000, 1000} + 8 * sample.at;
    const std::vector<double> spacings = spacingsOn(samples);
    std::vector<int> raw;
    for (const double spacing : spacings) raw.push_back(classOfSpacing(spacing, kWidest));
    for (const auto& classes : {classesBySpacing(kGrid, spacings, kWidest, Monitor()),
                                smoothedClasses(kGrid, raw, typicalSpacing(samples))}) {
      EXPECT_EQ(loneBlocks(classes), 0U) << seed;
      for (const int worst : {kMeasured, kIndicated, kInferred}) {
        EXPECT_LE(countAtLeast(classes, worst), countAtLeast(raw, worst)) << seed;
      }
      EXPECT_GT(countAtLeast(classes, kInferred), 0.9 * countAtLeast(raw, kInferred)) << seed;
    }
  }
}

TEST(Classes, FillALoneBlockAndLeaveTheCellsOutsideAlone) {
  std::vector<int> expected(kGrid.cells(), kMeasured);
  std::fill_n(expected.begin(), 1234, kNone);
  std::vector<int> classes = expected;
  classes[5050] = kInferred;
  EXPECT_EQ(smoothedClasses(kGrid, classes, 25), expected);
}

TEST(Classes, KeepASmallDepositThatIsAllOfOneClass) {
  const std::vector<int> classes(4, kIndicated);
  EXPECT_EQ(smoothedClasses({{}, 10, 10, 2, 2}, classes, 50), classes);
}

}  // namespace
}  // namespace orestat
