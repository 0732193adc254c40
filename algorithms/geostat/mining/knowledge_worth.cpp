#include "geostat/mining/knowledge_worth.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "geostat/base/normal.h"
#include "geostat/base/numbers.h"

namespace orestat {
namespace {

/// The realisations are gathered into classes that are equally likely.
constexpr std::size_t kBins = 24;
constexpr std::size_t kLimits = 32;
using Limits = std::array<float, kLimits>;

/// For each step of the correlation, each bin of the block's score, and each limit: the chance that
/// the score lies in the bin and the holes' verdict above the limit.
std::vector<Limits> jointChances() {
  constexpr std::size_t kPoints = 8;
  std::vector<Limits> chances;
  for (int step = 1; step < KnowledgeWorth::kSteps; ++step) {
    const double correlation = real(step) / KnowledgeWorth::kSteps;
    for (std::size_t bin = 0; bin < kBins; ++bin) {
      Limits& own = chances.emplace_back();
      for (std::size_t point = 0; point < kPoints; ++point) {
        const double score =
            normalQuantile((real(bin * kPoints + point) + 0.5) / (kBins * kPoints));
        for (std::size_t k = 0; k < kLimits; ++k) {
          const double limit = 0.2 * (real(k) - real(kLimits - 1) / 2);
          own[k] += static_cast<float>(
              normalCdf((correlation * score - limit) / std::sqrt(1 - square(correlation))) /
              (kBins * kPoints));
        }
      }
    }
  }
  return chances;
}

std::array<float, kBins> meansOfBins(std::span<const double> profits) {
  // In units of which a realisation has kBins, and a bin has as many as there are realisations.
  std::array<float, kBins> means{};
  const std::size_t count = profits.size();
  for (std::size_t at = 0; at < count * kBins;) {
    const std::size_t next = std::min((at / kBins + 1) * kBins, (at / count + 1) * count);
    means.at(at / count) += static_cast<float>(profits[at / kBins] * real(next - at) / real(count));
    at = next;
  }
  return means;
}

}  // namespace

KnowledgeWorth::KnowledgeWorth(std::span<const double> profits) {
  const auto [lowest, highest] = std::ranges::minmax(profits);
  if (lowest >= 0 || highest <= 0) return;
  const double count = real(profits.size());
  const double today = std::max(std::accumulate(profits.begin(), profits.end(), 0.0) / count, 0.0);
  double knowing = 0;
  for (const double profit : profits) knowing += std::max(profit, 0.0) / count;
  worth_.back() = static_cast<float>(knowing - today);

  static const std::vector<Limits> kChances = jointChances();
  const std::array<float, kBins> means = meansOfBins(profits);
  for (std::size_t step = 1; step < kSteps; ++step) {
    // The block will be mined if the verdict is above some limit, and the best limit is taken.
    Limits expected{};
    for (std::size_t bin = 0; bin < kBins; ++bin) {
      const Limits& chances = kChances[(step - 1) * kBins + bin];
      for (std::size_t k = 0; k < kLimits; ++k) expected[k] += means[bin] * chances[k];
    }
    worth_[step] = std::min(
        std::max(static_cast<float>(std::ranges::max(expected) - today), worth_[step - 1]), most());
  }
}

void KnowledgeWorth::add(const KnowledgeWorth& other, double share) {
  for (std::size_t i = 0; i < worth_.size(); ++i)
    worth_[i] += static_cast<float>(share * other.worth_[i]);
}

// Straight in the share of the variance, which is how the sum of many blocks starts out.
float KnowledgeWorth::at(float explained) const {
  const float scaled = std::min(explained, 1.0F) * kSteps * kSteps;
  const int step = std::min(static_cast<int>(std::sqrt(scaled)), kSteps - 1);
  const float along = (scaled - static_cast<float>(step * step)) / static_cast<float>(2 * step + 1);
  return worth_[step] + along * (worth_[step + 1] - worth_[step]);
}

}  // namespace orestat
