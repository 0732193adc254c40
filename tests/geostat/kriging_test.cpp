#include <gmock/gmock.h>

#include <numeric>

#include "fixtures.h"
#include "geostat/base/matrix.h"

namespace orestat {
namespace {

using testing::DoubleNear;
using testing::Pointwise;

class KrigingProperty : public testing::TestWithParam<int> {
 protected:
  Dice dice{static_cast<std::uint64_t>(GetParam())};
  Samples samples = randomSamples(dice, 190);
  VariogramModel model = randomModel(dice, GetParam());
  // Side by side with ragged neighbourhoods, one large system for each target, and all samples.
  SearchOptions search =
      std::array{SearchOptions{.maxSamples = 20, .radius = 25, .ellipse = model.anisotropy()},
                 SearchOptions{.maxSamples = 170}, SearchOptions{.maxSamples = 0}}[GetParam() % 3];
  std::vector<Target> targets = randomTargets(dice, search.maxSamples == 170 ? 10 : 300);
};

TEST_P(KrigingProperty, WeightsSumToOneAndSolveTheVariogramsOwnSystem) {
  samples.resize(15);
  Monitor monitor;
  KrigingSolver solver({shared(samples), model}, {.maxSamples = GetParam() % 2 == 0 ? 0U : 14U},
                       monitor);
  std::vector<std::uint32_t> neighbours(14);
  std::iota(neighbours.begin(), neighbours.end(), 0);
  Matrix system(15, 15);
  std::vector<double> wanted(15, 1.0);
  for (std::size_t i = 0; i < 14; ++i) {
    for (std::size_t j = 0; j < 14; ++j) system(i, j) = model.gamma(samples[i].at - samples[j].at);
    system(i, 14) = system(14, i) = 1;
    wanted[i] = model.gamma(samples[i].at - targets[0].at);
  }
  std::vector<double> plain = leastSquares(system, wanted).value();
  const double variance = std::inner_product(plain.begin(), plain.end(), wanted.begin(), 0.0);
  plain.pop_back();

  Tally tally;
  const Job job{targets.data(), neighbours};
  const KrigingSolution solution = solver.solve({{&job, 1}, tally, monitor}).front();
  EXPECT_NEAR(std::accumulate(solution.weights.begin(), solution.weights.end(), 0.0), 1, 1e-12);
  EXPECT_THAT(solution.weights, Pointwise(DoubleNear(1e-9), plain));
  EXPECT_NEAR(solution.moments.errorVariance(), variance, 1e-9);
}

TEST_P(KrigingProperty, ASampleIsReturnedExactly) {
  for (std::size_t i = 0; i < 10; ++i) targets[i].at = samples[i].at;
  const Estimates found = krige(samples, model, search, targets);
  for (std::size_t i = 0; i < 10; ++i)
    EXPECT_THAT(found.row(i), testing::ElementsAre(samples[i].value, 0));
}

TEST_P(KrigingProperty, ShiftingAndRotatingChangeNothing) {
  const Estimates before = krige(samples, model, search, targets);
  const double turn = dice.between(0, 360);
  const auto moved = [&](Point point) {
    return Point{5e5, 7e6} + point.x * heading(turn + 90) + point.y * heading(turn);
  };
  for (Sample& sample : samples) sample.at = moved(sample.at);
  for (Target& target : targets) target.at = moved(target.at);
  for (Structure& part : model.structures) part.azimuth += turn;
  search.ellipse.azimuth += turn;
  EXPECT_THAT(krige(samples, model, search, targets).values,
              Pointwise(testing::NanSensitiveDoubleNear(1e-7), before.values));
}

TEST_P(KrigingProperty, ThreadsOrderAndBatchesChangeNoBit) {
  const Estimates together = krige(samples, model, search, targets);
  std::ranges::reverse(samples);
  EXPECT_EQ(krige(samples, model, search, targets, 3).values, together.values);
  EXPECT_THAT(krige(samples, model, search, {&targets[5], 1}).values,
              testing::ElementsAreArray(together.row(5)));
}

TEST_P(KrigingProperty, EveryInstructionSetAgreesWithThePlainOne) {
  const Support block = Support::ofCell(5, 5, 2);
  for (std::size_t i = 0; i < targets.size(); i += 3) targets[i].support = &block;
  const std::vector<std::string> sets = simd::instructionSets();
  ASSERT_THAT(sets.back(), testing::AnyOf("SCALAR", "EMU128"));
  simd::useInstructionSet(sets.back());
  const Estimates plain = krige(samples, model, search, targets);
  for (const std::string& set : sets) {
    simd::useInstructionSet(set);
    EXPECT_THAT(krige(samples, model, search, targets).values,
                Pointwise(DoubleNear(1e-9), plain.values))
        << set;
  }
  simd::useInstructionSet("");
}

INSTANTIATE_TEST_SUITE_P(Seeded, KrigingProperty, testing::Range(0, 21));

TEST(Engine, AWorkersFailureReachesTheCaller) {
  struct Failing : CopyableEstimator<Failing> {
    [[nodiscard]] std::vector<std::string> bands() const override { return {"estimate"}; }
    void estimate(const Batch& /*batch*/) override { throw Error("broken"); }
  };
  Dice dice(1);
  Monitor monitor(2);
  const Plan plan{{{shared(randomSamples(dice, 9)), {}, std::make_shared<Failing>()}}};
  EXPECT_THROW(estimateTargets(plan, randomTargets(dice, 2000), monitor), Error);
}

}  // namespace
}  // namespace orestat
