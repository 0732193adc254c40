#include <gtest/gtest.h>

#include "fixtures.h"
#include "geostat/base/matrix.h"
#include "geostat/inference/variable_draws.h"
#include "geostat/samples/distribution.h"

namespace orestat {
namespace {

/// An exact draw from a known model, by the Cholesky factor of its covariances.
Samples gaussianSamples(std::uint64_t seed, std::size_t count, const VariogramModel& model) {
  Dice dice(seed);
  Samples samples = randomSamples(dice, count);
  Matrix covariances(count, count);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j <= i; ++j)
      covariances(i, j) = model.sill() - model.gamma(samples[i].at - samples[j].at);
  }
  const Matrix factor = choleskyOf(covariances);
  for (std::size_t i = 0; i < count; ++i) {
    samples[i].value = 0;
    for (std::size_t j = 0; j <= i; ++j)
      samples[i].value += factor(i, j) * Random(seed).normals(j, 9)[0];
  }
  return samples;
}

/// Gelman and Rubin's ratio of all the variance to that within the chains, with each chain cut in
/// two so that a drift shows too. Draws come lane by lane.
double splitScaleReduction(const std::vector<double>& draws) {
  std::vector<std::vector<double>> chains(2 * kBatch);
  for (std::size_t i = 0; i < draws.size(); ++i)
    chains[i % kBatch + (2 * i < draws.size() ? 0 : kBatch)].push_back(draws[i]);
  double within = 0;
  for (const std::vector<double>& chain : chains)
    within += Distribution(chain).variance() / real(chains.size());
  return std::sqrt(Distribution(draws).variance() / within);
}

std::vector<double> gammasAt(const VariableDraws& draws, double distance) {
  std::vector<double> gammas;
  for (const VariogramParameters& one : draws.parameters) {
    const VariogramModel model = one.model(draws.depositSize);
    gammas.push_back((model.gamma({distance, 0}) + model.gamma({0, distance})) / 2);
  }
  return gammas;
}

TEST(Sampler, ChainsFromDifferentStartsAgree) {
  const VariogramModel truth = parseModel("nugget(0.2) + spherical(0.8, 35)");
  for (const double lowest : {-kInfinity, -0.3}) {  // the second censors over a third
    const Samples samples = withValues(gaussianSamples(1, 150, truth), [&](double score) {
      return std::exp(std::max(score, lowest));
    });
    Monitor monitor;
    const VariableDraws draws = drawVariable(samples, {.batches = 13}, monitor);
    for (const double distance : {2.0, 10.0, 30.0})
      EXPECT_LT(splitScaleReduction(gammasAt(draws, distance)), 1.15) << lowest << " " << distance;
  }
}

TEST(Sampler, ItsIntervalsHoldTheTrueVariogram) {
  const VariogramModel truth = parseModel("nugget(0.3) + spherical(0.7, 25)");
  constexpr int kDeposits = 12;
  int held = 0;
  for (int seed = 0; seed < kDeposits; ++seed) {
    Monitor monitor;
    const VariableDraws draws = drawVariable(
        withValues(gaussianSamples(seed, 100, truth), [](double score) { return std::exp(score); }),
        {.batches = 4}, monitor);
    const Distribution gammas(gammasAt(draws, 5));
    held +=
        gammas.quantile(0.05) < truth.gamma({5, 0}) && truth.gamma({5, 0}) < gammas.quantile(0.95)
            ? 1
            : 0;
    EXPECT_LT(gammas.quantile(0.95) - gammas.quantile(0.05), 0.55) << seed;
  }
  // An interval of 90% holds fewer than 8 of 12 once in two hundred times.
  EXPECT_GE(held, 8);
}

}  // namespace
}  // namespace orestat
