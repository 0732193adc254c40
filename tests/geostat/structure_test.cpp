#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "fixtures.h"
#include "geostat/base/matrix.h"
#include "geostat/estimate/grid_path.h"
#include "geostat/estimate/inspection.h"
#include "geostat/structure/unfolding.h"

namespace orestat {
namespace {

const Box kGround{{-20, -20}, {120, 120}};

Polyline arcOf(Point centre, double radius, int from, int to) {
  Polyline line;
  for (int azimuth = from; azimuth <= to; azimuth += 5)
    line.push_back(centre + radius * heading(azimuth));
  return line;
}

std::vector<Point> holesEvery10() {
  const Support pattern = Support::ofCell(100, 100, 10);
  return Target{{50, 50}, &pattern}.points();
}

Samples among(const std::vector<Polyline>& trendLines, const std::vector<Polyline>& faults,
              Samples samples) {
  const auto fabric =
      std::make_shared<const Fabric>(Fabric::recordFor(trendLines, faults, samples), Monitor());
  for (Sample& sample : samples) sample.fabric = fabric;
  return samples;
}

double linkOf(const std::vector<Polyline>& faults, Point a, Point b) {
  const Fabric fabric({.faults = traceFaults(faults, holesEvery10(), 10)}, Monitor());
  return Places(&fabric, {a, b}).link(0, 1);
}

TEST(Unfolding, StraightLinesMoveNothing) {
  const Point along = heading(30);
  const Unfolding unfolding({{{0, 0}, 90 * along}, {Point{60, 0} + 80 * along, {60, 0}}}, kGround,
                            Monitor());
  EXPECT_EQ(unfolding.azimuth(), 30);
  for (const Point place : {Point{3, 4}, {99, 17}, {-500, 800}})
    EXPECT_LT(length(unfolding(place) - place), 1e-4);
}

TEST(Unfolding, ArcsBecomeLevelAndKeepTheirDistanceApart) {
  const Point centre{50, -60};
  const Unfolding unfolding(
      {arcOf(centre, 70, -80, 80), arcOf(centre, 110, -80, 80), arcOf(centre, 150, -80, 80)},
      kGround, Monitor());
  const Point middle = unfolding(centre + Point{0, 110});
  for (const double radius : {80, 110, 135}) {
    for (const double azimuth : {-25, 0, 15}) {
      const Point place = centre + radius * heading(azimuth);
      const Point moved = unfolding(place) - middle;
      EXPECT_NEAR(moved.y, radius - 110, 1.5);
      EXPECT_NEAR(moved.x, radius * azimuth * kRadiansPerDegree, 0.3 * std::abs(azimuth) + 0.5);
      EXPECT_LT(length(unfolding.inverse(unfolding(place), place + Point{4, -3}) - place), 1e-6);
    }
  }
  EXPECT_TRUE(unfolding.cutsIn(kGround).empty());
}

TEST(Unfolding, ARingOpensAtItsGap) {
  const Point centre{50, 50};
  const Unfolding unfolding({arcOf(centre, 35, 20, 340)}, kGround, Monitor());
  const auto between = [&](double a, double b) {
    return length(unfolding(centre + 35 * heading(a)) - unfolding(centre + 35 * heading(b)));
  };
  for (int azimuth = 30; azimuth < 320; azimuth += 20)
    EXPECT_NEAR(between(azimuth, azimuth + 20), 12.2, 4) << azimuth;
  EXPECT_GT(between(-15, 15), 150);
  EXPECT_FALSE(Unfolding({arcOf(centre, 35, 0, 360)}, kGround, Monitor()).cutsIn(kGround).empty());
}

TEST(Unfolding, TheLimbsOfAHairpinLieFarApart) {
  Polyline line = arcOf({50, 80}, 15, -90, 90);
  line.insert(line.begin(), {35, -20});
  line.push_back({65, -20});
  const Unfolding unfolding({line}, kGround, Monitor());
  // Up one limb, around the hinge and down the other.
  EXPECT_NEAR(length(unfolding({35, 20}) - unfolding({65, 20})), 120 + 15 * kPi, 25);
  EXPECT_NEAR(length(unfolding({35, 20}) - unfolding({35, 50})), 30, 5);
}

TEST(Faults, ATipsSideIsTheAngleThatTheFaultSubtends) {
  const Polyline hook{{30, 30}, {70, 35}, {65, 70}, {45, 55}};
  const FaultTrace fault(hook, false, hook[1], 1e-6);
  Dice dice(1);
  for (int trial = 0; trial < 300; ++trial) {
    // Some places are level with a vertex.
    const Point place{dice.between(0, 100),
                      trial % 2 == 0 ? hook[trial / 2 % 4].y : dice.between(0, 100)};
    double angle = 0;
    for (std::size_t i = 0; i + 1 < hook.size(); ++i)
      angle += std::atan2(cross(hook[i] - place, hook[i + 1] - place),
                          dot(hook[i] - place, hook[i + 1] - place));
    EXPECT_NEAR(fault.sideOf(place), angle / (2 * kPi), 1e-12);
  }
}

TEST(Faults, EndWhereAGeologistMeansThemTo) {
  const double across = std::exp(-3);
  // One that ends on another parts only its own side of it, though it falls a little short.
  const std::vector<Polyline> junction{{{50, 0}, {50, 100}}, {{0, 40}, {48.5, 40}}};
  EXPECT_NEAR(linkOf(junction, {45, 38}, {45, 42}), across, 1e-9);
  EXPECT_EQ(linkOf(junction, {55, 38}, {55, 42}), 1);
  // One that was drawn in pieces, or twice, is one fault.
  const std::vector<Polyline> pieces{
      {{50, 50}, {50, 0}}, {{50, 51}, {60, 100}}, {{50, 0}, {50, 50}}};
  EXPECT_EQ(traceFaults(pieces, holesEvery10(), 10).size(), 1U);
  EXPECT_NEAR(linkOf(pieces, {48, 50.5}, {52, 50.5}), across, 1e-9);
  // A ring, and a loop whose ends both leave by one edge, cut out what they hold.
  for (const Polyline& line : {Polyline{{20, 20}, {80, 20}, {50, 80}, {20, 20}},
                               Polyline{{30, 0}, {30, 70}, {70, 70}, {70, 0}}}) {
    EXPECT_NEAR(linkOf({line}, {50, 40}, {10, 40}), across, 1e-9);
    EXPECT_EQ(linkOf({line}, {90, 40}, {10, 40}), 1);
  }
  // Grades go around a tip.
  const std::vector<Polyline> dying{{{50, 0}, {50, 50}}};
  EXPECT_LT(linkOf(dying, {48, 10}, {52, 10}), 0.06);
  EXPECT_GT(linkOf(dying, {48, 70}, {52, 70}), 0.99);
}

/// Ordinary kriging from these samples, with every covariance written out.
std::pair<double, double> plainKriging(const Samples& samples, const VariogramModel& model,
                                       const Target& target) {
  const Places own(samples);
  const Places block(fabricOf(samples), target.points());
  const auto covariance = [&](const Places& a, std::size_t i, const Places& b, std::size_t j) {
    const double sill = a[i] == b[j] ? model.sill() - model.nugget() : model.sill();
    return (sill - model.gamma(a[i] - b[j])) * a.link(i, b, j);
  };
  const std::size_t count = samples.size();
  Matrix matrix(count + 1, count + 1);
  std::vector<double> wanted(count + 1, 0.0);
  wanted[count] = 1;
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < count; ++j)
      matrix(i, j) = i == j ? model.sill() : covariance(own, i, own, j);
    matrix(i, count) = matrix(count, i) = 1;
    for (std::size_t p = 0; p < block.size(); ++p)
      wanted[i] += covariance(own, i, block, p) / real(block.size());
  }
  const std::vector<double> weights = leastSquares(matrix, wanted).value_or(wanted);
  double estimate = 0;
  double variance = 0;
  for (std::size_t i = 0; i <= count; ++i) {
    estimate += i < count ? weights[i] * samples[i].value : 0;
    variance -= weights[i] * wanted[i];
  }
  for (std::size_t p = 0; p < block.size(); ++p) {
    for (std::size_t q = 0; q < block.size(); ++q)
      variance += covariance(block, p, block, q) / square(real(block.size()));
  }
  return {estimate, variance};
}

Samples plainSearch(Samples samples, const SearchOptions& search, const Target& target) {
  const Fabric* fabric = fabricOf(samples);
  const Places block(fabric, target.points());
  std::ranges::stable_sort(samples, {}, [&](const Sample& sample) {
    const Places own(fabric, {sample.at});
    return squaredLength(Metric(search.ellipse)(own[0] - fabric->straightened(target.at))) +
           (own.isPartedFromAll(0, block) ? fabric->squaredDetour(search.ellipse) : 0);
  });
  if (search.maxSamples > 0) samples.resize(search.maxSamples);
  return samples;
}

TEST(Fabric, EverySolverAgreesWithPlainKriging) {
  Dice dice(2);
  const SharedSamples samples =
      shared(among({arcOf({50, -60}, 90, -60, 60), arcOf({40, -30}, 110, -60, 60)},
                   {{{12, -5}, {20, 105}}, {{105, 55}, {60, 48}}}, randomSamples(dice, 90)));
  const VariogramModel model = parseModel(
      "nugget(0.2) + spherical(1, range=70, minor=25, azimuth=85) + exponential(0.5, 40)");
  const Grid grid = Grid::covering({{10, 40}, {74, 56}}, 2, 2);
  const Support block = Support::ofCell(2, 2, 2);
  const std::function<int(std::size_t)> everywhere = [](std::size_t) { return 0; };
  for (const std::size_t most : {0, 20}) {
    Monitor monitor;
    const SearchOptions search{.maxSamples = most, .ellipse = model.anisotropy()};
    Inspection run{.groups = {{"",
                               {{{samples, search,
                                  std::make_shared<LinearKriging>(
                                      KrigingSolver({samples, model}, search, monitor),
                                      LinearKrigingOptions{})}}},
                               2}},
                   .domains = {}};
    const auto check = [&](const Tile& tile) {
      for (std::size_t i = 0; i < tile.targets.size(); i += most == 0 ? 7 : 1) {
        const Target& target = tile.targets[i];
        const auto [estimate, variance] =
            plainKriging(plainSearch(*samples, search, target), model, target);
        EXPECT_NEAR(tile.values[2 * i], estimate, 1e-9);
        EXPECT_NEAR(tile.values[2 * i + 1], variance, 1e-9);
        if (i % 7 == 0) {
          EXPECT_NEAR(inspect(run, {Polygon::of(grid.cell(target.id))}, monitor).estimate, estimate,
                      1e-9);
        }
      }
    };
    estimateTiles(run.groups[0].plan, gridTiles(grid, block, everywhere), check, monitor);
  }
}

}  // namespace
}  // namespace orestat
