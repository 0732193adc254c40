#include "geostat/kriging/weight_moments.h"

namespace orestat {

WeightMoments::WeightMoments(SharedSamples samples, VariogramModel model)
    : equations_(std::make_shared<const KrigingSetup>(
          KrigingSetup{std::move(samples), std::move(model), Trend::kKnownMean})) {}

void WeightMoments::compute(std::span<const Job> jobs, std::span<KrigingSolution> solutions) {
  std::array<std::span<const std::uint32_t>, kLanes> neighbourhoods;
  for (std::size_t lane = 0; lane < jobs.size(); ++lane) {
    used_[lane].clear();
    for (std::size_t i = 0; i < solutions[lane].weights.size(); ++i) {
      if (solutions[lane].weights[i] != 0) used_[lane].push_back(jobs[lane].neighbours[i]);
    }
    neighbourhoods[lane] = used_[lane];
  }
  equations_.gather(std::span(neighbourhoods).first(jobs.size()));
  const std::size_t size = equations_.size();
  weights_.assign(size, Lanes{});
  for (std::size_t lane = 0; lane < jobs.size(); ++lane) {
    usedWeights_ = solutions[lane].weights;
    std::erase(usedWeights_, 0.0);
    equations_.writeWeights(usedWeights_, lane, weights_.data());
  }

  equations_.fillRightHandSide(jobs, row_);
  const Lanes covariances = simd::dot(weights_.data(), row_.data(), size);
  Lanes variances{};
  for (std::size_t i = 0; i < size; ++i) {
    equations_.fillRow(i, row_.data());
    const Lanes before = simd::dot(weights_.data(), row_.data(), i);
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      variances[lane] += weights_[i][lane] * (2 * before[lane] + weights_[i][lane] * row_[i][lane]);
    }
  }
  for (std::size_t lane = 0; lane < jobs.size(); ++lane) {
    solutions[lane].moments = {equations_.targetVariance(*jobs[lane].target), covariances[lane],
                               variances[lane]};
  }
}

}  // namespace orestat
