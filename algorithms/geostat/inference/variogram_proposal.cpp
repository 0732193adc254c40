#include "geostat/inference/variogram_proposal.h"

#include <algorithm>
#include <cmath>

namespace orestat {
namespace {

constexpr std::size_t kCount = VariogramParameters::kCount;
/// Of Student's distribution, whose heavy tails let a jump leave any place that a chain has
/// reached.
constexpr double kJumpFreedom = 8;

}  // namespace

VariogramProposal::VariogramProposal()
    : centre_(VariogramParameters::priorMean()), spread_(kCount, kCount) {
  for (std::size_t i = 0; i < kCount; ++i) spread_(i, i) = VariogramParameters::priorDeviation()[i];
}

VariogramParameters VariogramProposal::around(VariogramParameters centre, double scale,
                                              RandomStream& random) const {
  for (std::size_t j = 0; j < kCount; ++j) {
    const double normal = scale * random.normal();
    for (std::size_t i = j; i < kCount; ++i) centre[i] += spread_(i, j) * normal;
  }
  return centre;
}

VariogramProposal::Move VariogramProposal::stepFrom(const VariogramParameters& from,
                                                    RandomStream& random) const {
  return {around(from, stepLength_, random)};
}

VariogramProposal::Move VariogramProposal::jumpFrom(const VariogramParameters& from,
                                                    RandomStream& random) const {
  const double scale = std::sqrt(kJumpFreedom / random.chiSquared(kJumpFreedom));
  const VariogramParameters to = around(centre_, scale, random);
  return {to, logJumpDensity(from) - logJumpDensity(to)};
}

double VariogramProposal::logJumpDensity(const VariogramParameters& at) const {
  VariogramParameters standard;
  double squares = 0;
  for (std::size_t i = 0; i < kCount; ++i) {
    standard[i] = at[i] - centre_[i];
    for (std::size_t j = 0; j < i; ++j) standard[i] -= spread_(i, j) * standard[j];
    standard[i] /= spread_(i, i);
    squares += square(standard[i]);
  }
  return -(kJumpFreedom + kCount) / 2 * std::log1p(squares / kJumpFreedom);
}

void VariogramProposal::learn(std::span<const VariogramParameters> visited, double accepted) {
  constexpr double kBestAcceptance = 0.27;
  const ParameterMoments moments(visited);
  Matrix covariance(kCount, kCount);
  for (std::size_t i = 0; i < kCount; ++i) {
    for (std::size_t j = 0; j < kCount; ++j) covariance(i, j) = moments.covariance[i][j];
    // Chains that have hardly moved must not lock the proposal into their own narrow spread.
    covariance(i, i) =
        1.05 * covariance(i, i) + square(0.03 * VariogramParameters::priorDeviation()[i]);
  }
  centre_ = moments.mean;
  spread_ = choleskyOf(covariance);
  stepLength_ = std::clamp(stepLength_ * std::exp(3 * (accepted - kBestAcceptance)), 0.3, 1.0);
}

}  // namespace orestat
