#include "geostat/samples/drilled_ground.h"

#include <gtest/gtest.h>

#include "geostat/samples/declustering.h"
#include "geostat/samples/distribution.h"
#include "patterns.h"

namespace orestat {
namespace {

std::size_t partsOf(const Polygon& polygon) {
  return std::ranges::count_if(polygon.rings,
                               [](const Ring& ring) { return signedArea(ring) > 0; });
}

/// Each hole of a regular pattern stands for one rectangle of it, which gives the true area.
struct Layout {
  const char* name;
  Samples samples;
  double area;
  std::size_t parts;
  std::size_t gaps = 0;
};

std::vector<Layout> layouts() {
  const Point s{25, 25};
  Samples patches;
  for (int i = 0; i < 5; ++i) {
    patches = patches + pattern(4 + i, 4, s, {1000.0 + 400 * i, 1000.0 + 300 * (i % 2)});
  }
  const Samples ring = pattern(16, 4, s) + pattern(16, 4, s, {1000, 1300}) +
                       pattern(4, 8, s, {1000, 1100}) + pattern(4, 8, s, {1300, 1100});
  return {
      {"square", pattern(10, 10, s), 100 * 625, 1},
      {"L", pattern(16, 4, s) + pattern(4, 12, s, {1000, 1100}), 112 * 625, 1},
      {"small L", pattern(9, 3, s) + pattern(3, 6, s, {1000, 1075}), 45 * 625, 1},
      {"two patches", pattern(8, 8, s) + pattern(8, 8, s, {1800, 1800}), 128 * 625, 2},
      {"two close patches", pattern(8, 8, s) + pattern(8, 8, s, {1300, 1000}), 128 * 625, 2},
      {"five patches", patches, 120 * 625, 5},
      {"patches of two spacings", pattern(8, 8, s) + pattern(8, 8, {60, 60}, {2000, 1000}),
       64 * 625 + 64 * 3600, 2},
      {"ring", ring, 192 * 625, 1, 1},
      {"one missing row", pattern(10, 5, s) + pattern(10, 5, s, {1000, 1150}), 110 * 625, 1},
      {"fences 8 to 1", pattern(8, 30, {200, 25}), 240 * 5000, 1},
      {"fences 20 to 1", pattern(8, 60, {200, 10}), 480 * 2000, 1},
      {"wide pattern with a close cluster",
       pattern(8, 8, {100, 100}) + pattern(6, 6, {6, 6}, {1335, 1335}), 64e4, 1},
      {"wide pattern around many blast holes",
       pattern(12, 12, {50, 50}) + pattern(40, 40, {5, 5}, {1202, 1202}), 144 * 2500, 1},
      {"one line", pattern(1, 20, s), 20 * 625, 1},
  };
}

TEST(DrilledGround, GivesTheAreaOfEachLayoutWithinATenth) {
  for (const Layout& layout : layouts()) {
    for (const double error : {0.0, 2.0}) {
      SCOPED_TRACE(compose("%1, holes off by %2", layout.name, error));
      const Polygon ground = outlineOf(asDrilled(layout.samples, 16 * error, error));
      EXPECT_NEAR(ground.area() / layout.area, 1, 0.1);
      EXPECT_EQ(partsOf(ground), layout.parts);
      EXPECT_EQ(ground.rings.size(), layout.parts + layout.gaps);
    }
  }
}

TEST(DrilledGround, HoldsEverySample) {
  for (const Layout& layout : layouts()) {
    const Samples samples = asDrilled(layout.samples, 20, 8);
    const PolygonLocator ground(outlineOf(samples));
    for (const Sample& sample : samples) ASSERT_TRUE(ground.contains(sample.at)) << layout.name;
  }
}

TEST(DrilledGround, KeepsARandomPatternInOnePiece) {
  for (const std::size_t count : {30, 100, 400}) {
    double sum = 0;
    for (int seed = 0; seed < 20; ++seed) {
      Dice dice(seed);
      const Polygon ground = outlineOf(randomSamples(dice, count));
      EXPECT_EQ(ground.rings.size(), 1U) << count << " holes, seed " << seed;
      sum += ground.area() / 1e4;
    }
    EXPECT_NEAR(sum / 20, 1, 0.1) << count;
  }
}

Samples oreAmongScouts() {
  return pattern(10, 10, {25, 25}, {1900, 1900}, 1) + pattern(5, 5, {500, 500}, {1010, 1010}, 0);
}

TEST(DrilledGround, GivesAScoutHoleNoMoreThanAHoleOfThePattern) {
  const DrilledGround ground = drilledGround(oreAmongScouts(), {}, Monitor());
  EXPECT_EQ(ground.loneHoles, 24U);
  EXPECT_NEAR(ground.area.area(), 100 * 625 + 24 * kPi * square(12.5), 1500);
}

TEST(DrilledGround, LetsScoutHolesStandForTheGroundInsideABoundary) {
  Monitor monitor;
  const Polygon limit = Polygon::of({{1000, 1000}, {3000, 3000}});
  const Samples samples = oreAmongScouts();
  double nearestGrades = 0;
  for (const Sample& node : pattern(100, 100, {20, 20}, {1010, 1010})) {
    const auto distance = [&](const Sample& sample) { return squaredLength(sample.at - node.at); };
    nearestGrades += std::ranges::min(samples, {}, distance).value;
  }
  EXPECT_NEAR(Distribution(declustered(samples, limit, monitor)).mean(), nearestGrades / 1e4,
              0.003);
}

TEST(DrilledGround, TakesItsSpacingFromTheHolesAndNotFromTheSamplesDownThem) {
  Samples composites;
  int hole = 0;
  for (const Sample& collar : pattern(6, 6, {50, 50})) {
    for (Sample sample : asDrilled(pattern(1, 30, {0, 0.1}, collar.at), 0, 0.2, hole)) {
      sample.hole = hole;
      composites.push_back(sample);
    }
    ++hole;
  }
  EXPECT_NEAR(outlineOf(sorted(composites)).area(), 300 * 300, 3000);
}

TEST(DrilledGround, TakesANestOfSamplesWithoutIdsForOneHole) {
  Samples composites;
  for (int depth = 0; depth < 20; ++depth) {
    composites = composites + asDrilled(pattern(8, 8, {50, 50}), 0, 0.3, depth);
  }
  EXPECT_NEAR(outlineOf(composites).area(), 400 * 400, 3000);
}

TEST(DrilledGround, KeepsManySmallPatchesApart) {
  Samples patches;
  for (const Sample& corner : pattern(4, 4, {1000, 1000})) {
    patches = patches + pattern(4, 4, {25, 25}, corner.at);
  }
  EXPECT_NEAR(outlineOf(patches).area() / (256 * 625), 1, 0.02);
}

TEST(DrilledGround, LeavesOutScoutHolesThatAreNearlyHalfOfAll) {
  const Samples samples =
      pattern(6, 6, {25, 25}, {1950, 1950}) + pattern(5, 5, {500, 500}, {1010, 1010});
  EXPECT_EQ(drilledGround(samples, {}, Monitor()).loneHoles, 24U);
}

TEST(DrilledGround, IsNeverEmpty) {
  EXPECT_NEAR(outlineOf(pattern(1, 1, {})).area(), kPi / 4, 0.01);
  EXPECT_NEAR(outlineOf(pattern(3, 1, {})).area(), kPi / 4, 0.01);
  EXPECT_NEAR(outlineOf(pattern(2, 1, {10, 0})).area(), 100 + kPi * 25, 1);
}

TEST(DrilledGround, IsTheSameFarFromTheOrigin) {
  Samples samples = asDrilled(layouts()[1].samples, 30, 5);
  const double area = outlineOf(samples).area();
  for (Sample& sample : samples) sample.at = sample.at + Point{500000, 7000000};
  EXPECT_NEAR(outlineOf(samples).area() / area, 1, 1e-7);
}

TEST(DrilledGround, CoversAHundredThousandSamples) {
  Dice dice(1);
  EXPECT_NEAR(outlineOf(randomSamples(dice, 100000)).area(), 1e4, 100);
}

TEST(DrilledGround, CanBeCancelled) {
  struct Cancelling : Monitor {
    [[nodiscard]] bool cancelled() const override { return true; }
  };
  EXPECT_THROW(outlineOf(pattern(10, 10, {25, 25}), Cancelling()), Cancelled);
}

}  // namespace
}  // namespace orestat
