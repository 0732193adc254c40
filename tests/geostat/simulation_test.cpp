#include <gmock/gmock.h>

#include <numeric>

#include "fixtures.h"
#include "geostat/base/matrix.h"
#include "geostat/base/normal.h"
#include "geostat/inference/back_transform.h"
#include "geostat/inference/censored_scores.h"
#include "geostat/resources/estimate_resource.h"
#include "geostat/simulation/domain_simulator.h"

namespace orestat {
namespace {

constexpr const char* kEveryShape =
    "nugget(0.1) + spherical(0.3, 60, 20, 30) + exponential(0.3, 40) + gaussian(0.2, 90) + "
    "hole(0.1, 25)";

/// The Cholesky factor of the samples' covariances, in double precision.
Matrix exactFactor(const VariogramModel& model, const std::vector<Point>& places) {
  Matrix covariances(places.size(), places.size());
  for (std::size_t i = 0; i < places.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j)
      covariances(i, j) = model.sill() - model.gamma(places[i] - places[j]);
  }
  return choleskyOf(covariances);
}

/// Scores as they are, with a mean of 0 and one given variogram.
DomainModel plainScores(const Samples& samples, const VariogramModel& model) {
  SimulatedVariable scores{.sites = std::vector<std::uint32_t>(samples.size()),
                           .values = valuesOf(samples)};
  std::iota(scores.sites.begin(), scores.sites.end(), 0);
  scores.search.ellipse = model.anisotropy();
  BatchDraw& draw = scores.draws.batches.emplace_back(
      BatchDraw{{model}, {{{-20, 20}, {-20, 20}}}, {Floats{}}, {}});
  for (const Sample& sample : samples) draw.scores.push_back(Floats::all(sample.value));
  return {locationsOf(samples), {scores}};
}

std::vector<std::vector<Floats>> realise(const DomainModel& model,
                                         const std::vector<Target>& targets, std::size_t batches) {
  std::vector<const Target*> pointers(targets.size());
  std::ranges::transform(targets, pointers.begin(), [](const Target& one) { return &one; });
  Monitor monitor(2);
  return DomainSimulator(model, pointers, 1, monitor).realise(0, batches, monitor);
}

TEST(VecchiaFactor, WithEveryEarlierNeighbourIsExactOnEachInstructionSet) {
  Dice dice(1);
  const std::vector<Point> places = locationsOf(randomSamples(dice, 20));
  Monitor monitor;
  const SequentialPath path(places, places.size(), {}, Random(1), monitor);
  const PathPairs pairs(path);
  // A drawn variogram has a loop of its own. The last only looks like one.
  for (const VariogramModel& model :
       {parseModel(kEveryShape), VariogramParameters{{-1, -1, 0.8, -0.5, 0.3, -1, 0}}.model(100),
        parseModel("nugget(0.1) + spherical(0.3, 60) + exponential(0.3, 60) + "
                   "gaussian(0.3, 90, 30, 45)")}) {
    const Matrix exact = exactFactor(model, places);
    double logDeterminant = 0;
    for (std::size_t i = 0; i < places.size(); ++i) logDeterminant += 2 * std::log(exact(i, i));
    for (const std::string& name : simd::instructionSets()) {
      simd::useInstructionSet(name);
      for (const PathPairs* known : {&pairs, static_cast<const PathPairs*>(nullptr)}) {
        const VecchiaFactor factor(path, BatchVariogram({&model, 1}), monitor, known);
        EXPECT_NEAR(factor.logDeterminant(kBatch - 1), logDeterminant, 0.01) << name;
      }
    }
  }
  simd::useInstructionSet("");
}

/// A ring of nodes far from the origin, after a few places that are not on their grid.
struct RingOfNodes {
  RingOfNodes() {
    const Point centre{500000.3, 7000000.7};
    for (const Point offset : {Point{0.3, 0.1}, Point{61.3, 40.2}, Point{900, 3.3}})
      places.push_back(centre + offset);
    for (const Point offset : Support::ofCell(300, 200, 100).offsets) {
      if (length(offset) > 20 && length(offset) < 140) nodes.push_back(centre + offset);
    }
    frame.include(places[0]);
    frame.include(places[2]);
    places.insert(places.end(), nodes.begin(), nodes.end());
  }

  std::vector<Point> nodes;
  std::vector<Point> places;
  Box frame;
};

TEST(SequentialPath, OnAGridEachPatternIsTheNearestEarlierNodesAndHasOneShape) {
  const RingOfNodes ring;
  const Anisotropy ellipse{0.4, 30};
  Monitor monitor;
  const std::optional<NodeGrid> grid = NodeGrid::through(ring.nodes, ring.places, ring.frame.low);
  ASSERT_TRUE(grid);
  const SequentialPath path(ring.places, 12, ellipse, Random(1), monitor,
                            addressesOf(ring.places, ring.frame, monitor), &*grid);
  const auto stepBetween = [&](std::size_t a, std::size_t b) {
    return ring.places[path.placeAt(a)] - ring.places[path.placeAt(b)];
  };
  const Metric metric({std::sqrt(ellipse.ratio), ellipse.azimuth});
  std::vector<std::size_t> firstOfPattern;
  std::size_t repeats = 0;
  for (std::size_t step = 0; step < path.size(); ++step) {
    const int pattern = path.patternAt(step);
    if (pattern == kNone) continue;
    if (pattern == std::ssize(firstOfPattern)) firstOfPattern.push_back(step);
    const std::size_t first = firstOfPattern.at(pattern);
    repeats += first != step ? 1 : 0;
    double farthest = 0;
    ASSERT_EQ(path.neighboursAt(step).size(), kPatternNeighbours);
    for (std::size_t k = 0; k < kPatternNeighbours; ++k) {
      const Point own = stepBetween(path.neighboursAt(step)[k], step);
      ASSERT_LT(path.neighboursAt(step)[k], step);
      ASSERT_LT(length(own - stepBetween(path.neighboursAt(first)[k], first)), 1e-6);
      farthest = std::max(farthest, length(metric(own)));
    }
    std::size_t nearer = 0;
    for (std::size_t other = 0; other < step; ++other)
      nearer += length(metric(stepBetween(other, step))) < 0.999 * farthest ? 1 : 0;
    // Near a ragged edge, a few places that stand in for missing nodes may be passed over.
    ASSERT_LE(nearer, kPatternNeighbours + 4) << step;
  }
  EXPECT_GT(repeats, path.size() / 2);
}

TEST(NodeGrid, IsNotFoundThroughScatteredOrSparseNodes) {
  RingOfNodes ring;
  ring.nodes.back().x += 0.01;
  EXPECT_FALSE(NodeGrid::through(ring.nodes, ring.nodes, {}));
  const std::vector<Point> sparse{{0, 0}, {1, 1}, {50, 50}};
  const std::vector<Point> row{{0, 0}, {1, 0}, {2, 0}};
  EXPECT_FALSE(NodeGrid::through(sparse, sparse, {}));
  EXPECT_FALSE(NodeGrid::through(row, row, {}));
}

TEST(CensoredScores, OneBesideAKnownScoreHasItsTruncatedNormalMean) {
  const VariogramModel model = parseModel("exponential(1, 30)");
  Monitor monitor;
  const SequentialPath path({{0, 0}, {5, 0}}, 1, {}, Random(1), monitor);
  const VecchiaFactor factor(path, BatchVariogram({&model, 1}), monitor);
  const CensoredScores censored(path, {0, kNone});
  const CensoredScores::Bounds belowZero{Floats::all(-kInfinity), Floats{}};
  std::vector<Floats> scores{Floats::all(-1), Floats::all(1)};
  std::vector<Floats> residuals = factor.whitened(scores);
  RandomStream random(1, 0);
  double mean = 0;
  for (int sweep = 0; sweep < 2000; ++sweep) {
    censored.draw(factor, {&belowZero, 1}, scores, residuals, random, monitor);
    for (const float score : scores[0].values) mean += score / (2000.0 * kBatch);
  }
  const double correlation = std::exp(-0.5);
  const double deviation = std::sqrt(1 - square(correlation));
  const double edge = -correlation / deviation;
  EXPECT_NEAR(mean, correlation - deviation * normalDensity(edge) / normalCdf(edge), 0.01);
}

TEST(NuggetAverage, OfALognormalHasTheKnownMeanAndSlope) {
  ScoreTable table;
  for (int i = -900; i <= 900; ++i) {
    table.scores.push_back(i / 100.0);
    table.grades.push_back(std::exp(0.8 * table.scores.back()));
  }
  const NuggetAverage average(table, 0.4, -4, 4);
  for (const double score : {-2.0, 0.0, 1.7}) {
    EXPECT_NEAR(average(score) / std::exp(0.8 * score + 0.64 * 0.4 / 2), 1, 1e-3);
    EXPECT_NEAR(average.logSlope(score), 0.8, 1e-3);
  }
}

/// A target that lies off the others' grid sends them all down the plain path.
class OnAndOffAGrid : public testing::TestWithParam<bool> {};
INSTANTIATE_TEST_SUITE_P(DomainSimulator, OnAndOffAGrid, testing::Bool());

TEST_P(OnAndOffAGrid, FarFromTheSamplesItHasTheModelsVariogram) {
  constexpr std::size_t kSide = 64;
  const VariogramModel model = parseModel("nugget(0.1) + spherical(0.9, 16, 8, 90)");
  std::vector<Target> targets;
  for (const Point node : Support::ofCell(kSide, kSide, kSide).offsets) targets.push_back({node});
  if (GetParam()) targets.push_back({{0.123, 0.456}});
  const auto batches = realise(plainScores({{{1e4, 1e4}, 0}}, model), targets, 25);
  for (const std::size_t lag : {1, 3, 8, 24}) {
    for (const std::size_t stride : {std::size_t{1}, kSide}) {
      double sum = 0;
      double pairs = 0;
      for (std::size_t i = 0; i < kSide * kSide; ++i) {
        if (i / stride % kSide + lag >= kSide) continue;
        for (const std::vector<Floats>& values : batches) {
          for (std::size_t r = 0; r < kBatch; ++r, ++pairs)
            sum += square(values[i][r] - values[i + lag * stride][r]);
        }
      }
      EXPECT_NEAR(sum / pairs / 2, model.gamma(targets[lag * stride].at - targets[0].at), 0.04)
          << lag << " " << stride;
    }
  }
}

TEST(DomainSimulator, AVariableIsTheSameBesideItsTwinAsAlone) {
  Dice dice(3);
  const VariogramModel model = parseModel("nugget(0.3) + spherical(0.7, 50)");
  const Samples samples = withValues(randomSamples(dice, 40), [](double z) { return z / 5; });
  const DomainModel capped =
      plainScores(withValues(samples, [](double z) { return std::min(z, 1.0); }), model);
  DomainModel both = plainScores(samples, model);
  both.variables.push_back(capped.variables.front());
  const std::vector<Target> targets = randomTargets(dice, 30);
  const auto together = realise(both, targets, 2);
  const auto alone = realise(capped, targets, 2);
  for (std::size_t batch = 0; batch < 2; ++batch) {
    for (std::size_t t = 0; t < targets.size(); ++t)
      EXPECT_EQ(together[batch][2 * t + 1].values, alone[batch][t].values);
  }
}

TEST(DomainSimulator, BlocksHaveTheMeanAndVarianceOfSimpleKriging) {
  constexpr std::size_t kBatches = 500;
  Dice dice(2);
  const VariogramModel model = parseModel("nugget(0.3) + spherical(0.7, 50)");
  const Samples samples = withValues(randomSamples(dice, 20), [](double z) { return (z - 5) / 3; });
  const Support block = Support::ofCell(10, 10, 3);
  std::vector<Target> targets = randomTargets(dice, 6);
  for (Target& target : targets) target.support = &block;
  Monitor monitor;
  const SharedSamples all = shared(samples);
  const auto estimator =
      std::make_shared<LinearKriging>(KrigingSolver({all, model, Trend::kKnownMean}, {}, monitor),
                                      LinearKrigingOptions{.mean = Sample{}});
  const Estimates kriged = estimateTargets({{{all, {}, estimator}}}, targets, monitor);
  const auto batches = realise(plainScores(samples, model), targets, kBatches);
  for (std::size_t t = 0; t < targets.size(); ++t) {
    std::vector<double> values;
    for (const std::vector<Floats>& batch : batches)
      values.insert(values.end(), batch[t].values.begin(), batch[t].values.end());
    EXPECT_NEAR(Distribution(values).mean(), kriged.row(t)[0], 0.04);
    EXPECT_NEAR(Distribution(values).variance() / kriged.row(t)[1], 1, 0.08);
  }
}

TEST(EstimateResource, GivesTheSameBitsOnAnyNumberOfThreads) {
  Dice dice(3);
  ResourceSamples samples{randomSamples(dice, 40)};
  for (Sample& sample : samples.samples)
    sample.thickness = std::max(0.0, sample.at.x / 20 - dice.between(0, 2));
  assignFolds(samples.samples, false);
  const std::vector<SampleGroup> groups = splitByGroup(samples, Monitor());
  ResourceOptions options{.variables = {.elements = {{"z", {}}}, .thickness = std::nullopt},
                          .grid = Grid::covering(drilledBounds(groups), 10, 10)};
  options.simulation = {40, 1, std::filesystem::path(testing::TempDir()) / "orestat-realisations"};
  const auto metalOn = [&](int threads) {
    Monitor monitor(threads);
    const ResourceSummary summary = estimateResource(groups, options, {{5}}, nullptr, monitor);
    const Spread metal = summary.count.statement.total()[0].contents[0].metal;
    return std::array{metal.mean, metal.p10, metal.p90};
  };
  EXPECT_EQ(metalOn(1), metalOn(3));
  std::filesystem::remove(options.simulation.scratchFile += "0");
}

TEST(RoundedToItsSpread, OreThatFewRealisationsHoldGetsTwoFigures) {
  EXPECT_EQ(roundedToItsSpread({5.892, 0, 0, 0}).mean, 5.9);
}

TEST(RoundedToItsSpread, KeepsTheFiguresThatTheRangeSupports) {
  EXPECT_DOUBLE_EQ(roundedToItsSpread({1234567, 900000, 1200000, 1600000}).mean, 1200000);
  EXPECT_DOUBLE_EQ(roundedToItsSpread({1234567, 1200000, 1230000, 1270000}).mean, 1230000);
  EXPECT_DOUBLE_EQ(roundedToItsSpread({1234567, 1234567, 1234567, 1234567}).mean, 1235000);
}

}  // namespace
}  // namespace orestat
