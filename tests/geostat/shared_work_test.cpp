// The paths that share work between targets, each held against the plain one.
#include <gmock/gmock.h>

#include "fixtures.h"
#include "geostat/estimate/grid_path.h"
#include "geostat/gaussian/disjunctive_kriging.h"
#include "geostat/inference/back_transform.h"

namespace orestat {
namespace {

using testing::NanSensitiveDoubleNear;
using testing::Pointwise;

/// Fine enough for cells to share their neighbours, with ragged edges and a few cells left out.
Estimates onGrid(const Plan& plan, const Support& support, bool shares, int threads = 1) {
  const Grid grid{{31, 42}, 0.7, 0.9, 37, 21};
  const std::function<int(std::size_t)> domainOf = [](std::size_t cell) {
    return cell % 97 == 5 ? kNone : 0;
  };
  const TileSource tiles = gridTiles(grid, support, domainOf);
  const auto source = [&](Tile& tile) {
    const bool more = tiles(tile);
    tile.onGrid = shares;
    return more;
  };
  Monitor monitor(threads);
  Estimates found{plan.bands(), {}, {}};
  found.tally = estimateTiles(
      plan, source, [&](const Tile& tile) { append(found.values, tile.values); }, monitor);
  return found;
}

Plan krigingPlan(const KrigingSetup& setup, const SearchOptions& search, bool diagnostics = true,
                 const LinearKrigingOptions& options = {}) {
  Monitor monitor;
  return {{{setup.samples, search,
            std::make_shared<LinearKriging>(KrigingSolver(setup, search, monitor), options)}},
          diagnostics};
}

class SharedWork : public testing::TestWithParam<int> {
 protected:
  /// Returns the shared path's results.
  [[nodiscard]] Estimates expectAsPlain(const Plan& plan, double tolerance) const {
    const Estimates plain = onGrid(plan, support, false);
    Estimates found = onGrid(plan, support, true);
    EXPECT_THAT(found.values, Pointwise(NanSensitiveDoubleNear(tolerance), plain.values));
    EXPECT_EQ(found.tally.estimated, plain.tally.estimated);
    EXPECT_EQ(found.tally.regularised, plain.tally.regularised);
    EXPECT_EQ(found.tally.unsupportedDrift, plain.tally.unsupportedDrift);
    return found;
  }
  [[nodiscard]] Trend trend() const {
    const auto chosen = static_cast<Trend>(GetParam() % 4);
    return chosen == Trend::kKnownMean && !model.hasSill() ? Trend::kConstant : chosen;
  }

  Dice dice{static_cast<std::uint64_t>(GetParam())};
  Samples samples = randomSamples(dice, 230);
  VariogramModel model = randomModel(dice, GetParam());
  Support support = Support::ofCell(0.7, 0.9, 1 + GetParam() % 5 / 3);
  SearchOptions search =
      std::array{SearchOptions{.maxSamples = 24}, SearchOptions{.maxSamples = 40, .radius = 19},
                 SearchOptions{.maxSamples = 32, .sectors = 4}}[GetParam() % 3];
};

TEST_P(SharedWork, GroupsGiveThePlainKriging) {
  const Plan plan = krigingPlan({shared(samples), model, trend()}, search);
  const Estimates found = expectAsPlain(plan, 1e-10);
  const auto sameBits = Pointwise(NanSensitiveDoubleNear(0), found.values);
  EXPECT_THAT(onGrid(plan, support, false).values, testing::Not(sameBits)) << "no work was shared";
  EXPECT_THAT(onGrid(plan, support, true, 3).values, sameBits);
}

TEST_P(SharedWork, GroupsGiveThePlainCokrigingWhereASecondaryIsOftenOutOfReach) {
  for (const Sample& second : randomSamples(dice, 6 + 3 * GetParam())) {
    samples.emplace_back(second).variable = 1;
    samples.emplace_back(samples[dice.below(230)]).variable = 1;
  }
  Monitor monitor;
  samples = tidy(samples, Duplicates::kAverage, monitor);
  const VariogramModel both{
      {{Shape::kNugget, {0.2, 0.1, 0.3}}, {Shape::kSpherical, {1, 0.6, 2}, 40, 25, 30}}};
  EXPECT_GT(
      expectAsPlain(krigingPlan({shared(samples), both}, {.maxSamples = 12, .radius = 14}), 1e-10)
          .tally.estimated,
      0);
}

TEST_P(SharedWork, NearSingularSystemsAreLeftToThePlainSolver) {
  const double gap = std::pow(10.0, -2 - GetParam() % 12);
  for (std::size_t i = 0; i < 230; i += 7)
    samples.push_back({samples[i].at + Point{gap, 0}, samples[i].value + 1});
  const Shape shape = GetParam() % 2 == 0 ? Shape::kSpherical : Shape::kGaussian;
  const Plan plan =
      krigingPlan({shared(sorted(samples)), {{{shape, {1}, 60, 60}}}, trend()}, search);
  const Estimates found = expectAsPlain(plan, 1e-8);
  EXPECT_TRUE(gap > 1e-11 || found.tally.regularised > 0);
}

TEST_P(SharedWork, ADriftAcrossALineOfSamplesIsRefusedAsByThePlainSolver) {
  for (Sample& sample : samples) sample.at.y = 50;
  samples.push_back({{45 + real(GetParam()) / 4, 56}, 3});
  const Estimates found =
      expectAsPlain(krigingPlan({shared(sorted(samples)), model, Trend::kLinear}, {}), 1e-8);
  EXPECT_GT(found.tally.unsupportedDrift, 0);
  EXPECT_GT(found.tally.estimated, 0);
}

TEST_P(SharedWork, AllSamplesGiveTheSameWithAndWithoutTheirWeights) {
  for (Sample& sample : samples) sample.thickness = dice.between(2, 3);
  samples.push_back({{31.35, 42.45}, 4});
  const KrigingSetup setup{shared(sorted(samples)), model, trend()};
  const LinearKrigingOptions options{
      .withThickness = GetParam() % 2 == 0,
      .mean = trend() == Trend::kKnownMean ? std::optional(Sample{{}, 5}) : std::nullopt};
  const Estimates with =
      onGrid(krigingPlan(setup, {.maxSamples = 0}, true, options), support, true);
  const Estimates without =
      onGrid(krigingPlan(setup, {.maxSamples = 0}, false, options), support, true);
  for (const std::string& band : without.bands)
    EXPECT_THAT(without.band(band), Pointwise(NanSensitiveDoubleNear(1e-8), with.band(band)))
        << band;
}

TEST_P(SharedWork, GroupsGiveThePlainDisjunctiveKriging) {
  Monitor monitor;
  model.structures[1].shape = Shape::kExponential;
  const auto kriging =
      std::make_shared<DisjunctiveKriging>(shared(samples), model, 3 + GetParam(), search, monitor);
  kriging->request = {{3, 7}, {50}};
  const Plan plan{{{shared(samples), search, kriging}}};
  EXPECT_NE(expectAsPlain(plan, 1e-8).values, onGrid(plan, support, false).values);
}

TEST_P(SharedWork, EveryInstructionSetAgrees) {
  const Plan plan = krigingPlan({shared(samples), model, trend()}, search);
  const Estimates best = onGrid(plan, support, true);
  for (const std::string& set : simd::instructionSets()) {
    simd::useInstructionSet(set);
    EXPECT_THAT(onGrid(plan, support, true).values,
                Pointwise(NanSensitiveDoubleNear(1e-9), best.values))
        << set;
  }
  simd::useInstructionSet("");
}

INSTANTIATE_TEST_SUITE_P(Seeded, SharedWork, testing::Range(0, 14));

TEST(SharedFactor, ItsSolutionsSatisfyTheEquationsAtEverySizeOfBlock) {
  for (const std::size_t size : {1, 5, 6, 7, 48, 49, 97, 193, 421}) {
    const auto entry = [](std::size_t i, std::size_t j) {
      return std::exp(-std::abs(real(i) - real(j)) / 90) + (i == j ? 0.3 : 0);
    };
    Monitor monitor;
    const SharedFactor factor(
        size,
        [&](std::size_t row, Lanes* out) {
          for (std::size_t column = 0; column <= row; ++column) out[column][0] = entry(row, column);
        },
        monitor);
    Dice dice(size);
    std::vector<Lanes> wanted(3 * size);
    for (Lanes& row : wanted)
      std::ranges::generate(row.values, [&] { return dice.between(-1, 1); });
    std::vector<Lanes> solved = wanted;
    factor.solve(solved);
    for (std::size_t i = 0; i < solved.size(); ++i) {
      double sum = 0;
      for (std::size_t j = 0; j < size; ++j)
        sum += entry(i % size, j) * solved[i / size * size + j][i % kLanes];
      ASSERT_NEAR(sum, wanted[i][i % kLanes], 1e-11) << size;
    }
  }
}

TEST(IndexedScoreTable, EqualsThePlainSearch) {
  Dice dice(1);
  for (const std::size_t count : {1, 2, 30, 900}) {
    Samples samples = randomSamples(dice, count);
    for (Sample& sample : samples) sample.value = std::max(sample.value, 4.0);
    const ScoreTable table = TiedScoreTable(samples).table;
    const IndexedScoreTable indexed(table);
    std::vector<double> scores = table.scores;
    for (int i = 0; i < 2000; ++i) scores.push_back(dice.between(-9, 9));
    for (const double score : scores) ASSERT_EQ(indexed.gradeOf(score), table.gradeOf(score));
  }
}

}  // namespace
}  // namespace orestat
