#include "geostat/gaussian/factor_kriging.h"

#include <numeric>

#include "geostat/gaussian/anamorphosis.h"

namespace orestat {
namespace {

/// A correlation this small moves no estimate by more than round-off does.
constexpr double kNegligible = 1e-13;

/// The matrices of all orders are held or rebuilt together, so the limit is lower than kriging's.
void requireFactorsFit(std::size_t samples, bool shared) {
  const std::size_t limit = shared ? 2000 : 500;
  if (samples <= limit) return;
  throw Error(
      i18n("Disjunctive kriging would use %1 samples for one target; the limit is %2. Set "
           "MAX_SAMPLES to a few dozen.",
           samples, limit));
}

}  // namespace

FactorKriging::FactorKriging(const SharedSamples& scores, const VariogramModel& model,
                             std::size_t order, const SearchOptions& search, Monitor& monitor)
    : order_(order),
      equations_(
          std::make_shared<const KrigingSetup>(KrigingSetup{scores, model, Trend::kKnownMean})) {
  std::vector<double> table;
  std::vector<double> values(order + 1);
  for (const Sample& sample : *scores) {
    hermite(sample.value, values);
    table.insert(table.end(), values.begin() + 1, values.end());
  }
  polynomials_ = std::make_shared<const std::vector<double>>(std::move(table));
  if (!search.takesAll(*scores)) return;

  requireFactorsFit(scores->size(), true);
  std::vector<std::uint32_t> all(scores->size());
  std::iota(all.begin(), all.end(), 0);
  const std::span<const std::uint32_t> neighbourhood = all;
  equations_.gather({&neighbourhood, 1});
  std::vector<SharedFactor> factors;
  Silent silent(monitor);
  for (std::size_t k = 1; k <= order; ++k) {
    const auto rows = [&](std::size_t row, Lanes* out) {
      equations_.fillRow(row, out);
      for (std::size_t i = 0; i <= row; ++i) {
        const double power = std::pow(out[i][0], real(k));
        out[i][0] = std::abs(power) < 1e-60 ? 0 : power;
      }
    };
    factors.emplace_back(all.size(), rows, silent);
  }
  factors_ = std::make_shared<const std::vector<SharedFactor>>(std::move(factors));
}

void FactorKriging::solve(const Batch& batch, const Lanes* supports) {
  if (!factors_) {
    std::array<std::span<const std::uint32_t>, kLanes> neighbourhoods;
    std::ranges::transform(batch.jobs, neighbourhoods.begin(), &Job::neighbours);
    for (const Job& job : batch.jobs) requireFactorsFit(job.neighbours.size(), false);
    equations_.gather(std::span(neighbourhoods).first(batch.jobs.size()));
    equations_.fillMatrix(matrix_);
    matrixPower_ = matrix_;
  }
  loadTargets(batch.jobs, supports);
  for (std::vector<Lanes>* results : {&estimates, &explained, &blockEstimates}) {
    results->assign(order_ + 1, Lanes{});
    results->front() = Lanes::all(1);
  }
  loadPolynomials(batch.jobs);
  for (std::size_t k = 1; k <= order_ && nextRightHandSide(k == 1); ++k) {
    if (equations_.size() > 64) batch.monitor.stopIfCancelled();
    if (factors_) {
      solveShared(batch.jobs, k);
    } else {
      solveSideBySide(k);
    }
  }
}

void FactorKriging::loadTargets(std::span<const Job> jobs, const Lanes* supports) {
  const std::size_t size = equations_.size();
  std::size_t points = 0;
  for (std::size_t lane = 0; lane < jobs.size(); ++lane) {
    const std::size_t count = jobs[lane].target->support->offsets.size();
    points = std::max(points, count);
    pointShare_[lane] = 1 / real(count);
  }
  correlations_.assign(points * size, Lanes{});
  for (std::size_t p = 0; p < points; ++p) {
    LanePoint from{};
    for (std::size_t lane = 0; lane < jobs.size(); ++lane) {
      const Target& target = *jobs[lane].target;
      from.set(lane, target.at + target.support->offsets[p % target.support->offsets.size()]);
    }
    // A point that is on a sample is answered without the factors, so the nugget never counts.
    equations_.addCovariances(from, false, 1, &correlations_[p * size]);
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      if (lane < jobs.size() && p < jobs[lane].target->support->offsets.size()) continue;
      for (std::size_t i = 0; i < size; ++i) correlations_[p * size + i][lane] = 0;
    }
  }
  powers_ = correlations_;
  blockCorrelations_.clear();
  if (supports == nullptr) return;
  // A sample correlates with a block's score by its mean correlation with the block over r,
  // and by r at most, which is what a point inside the block has.
  blockPowers_.clear();
  nextRightHandSide(true);
  blockCorrelations_ = rightHandSide_;
  for (Lanes& correlation : blockCorrelations_) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const double r = (*supports)[lane];
      correlation[lane] = r > 0 ? std::min(correlation[lane] / r, r) : 0;
    }
  }
  blockPowers_ = blockCorrelations_;
}

bool FactorKriging::nextRightHandSide(bool first) {
  const std::size_t size = equations_.size();
  if (!first) {
    simd::multiply(powers_.data(), correlations_.data(), powers_.size());
    simd::multiply(blockPowers_.data(), blockCorrelations_.data(), blockCorrelations_.size());
  }
  rightHandSide_.assign(powers_.data(), powers_.data() + size);
  for (std::size_t start = size; start < powers_.size(); start += size) {
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t lane = 0; lane < kLanes; ++lane)
        rightHandSide_[i][lane] += powers_[start + i][lane];
    }
  }
  for (std::size_t i = 0; i < size && powers_.size() > size; ++i) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) rightHandSide_[i][lane] *= pointShare_[lane];
  }
  const auto matters = [](const Lanes* values, std::size_t count) {
    return std::ranges::max(simd::dot(values, values, count).values) > square(kNegligible);
  };
  return matters(rightHandSide_.data(), size) ||
         matters(blockPowers_.data(), blockCorrelations_.size());
}

void FactorKriging::loadPolynomials(std::span<const Job> jobs) {
  const std::size_t size = equations_.size();
  data_.assign(order_ * size, Lanes{});
  for (std::size_t lane = 0; lane < jobs.size(); ++lane) {
    for (std::size_t place = 0; place < jobs[lane].neighbours.size(); ++place) {
      const std::uint32_t sample = jobs[lane].neighbours[place];
      const std::size_t row = factors_ ? sample : place;
      for (std::size_t k = 0; k < order_; ++k)
        data_[k * size + row][lane] = (*polynomials_)[sample * order_ + k];
    }
  }
}

// With C = L D L', every product a' inverse(C) b is a dot product after forward steps alone.
void FactorKriging::solveSideBySide(std::size_t order) {
  const std::size_t size = equations_.size();
  if (order > 1) simd::multiply(matrixPower_.data(), matrix_.data(), matrix_.size());
  factorised_ = matrixPower_;
  inversePivots_.resize(size);
  simd::factorise(factorised_.data(), size, inversePivots_.data());
  Lanes* data = &data_[(order - 1) * size];
  simd::substituteForward(factorised_.data(), size, data);
  simd::multiply(data, inversePivots_.data(), size);
  simd::substituteForward(factorised_.data(), size, rightHandSide_.data());
  estimates[order] = simd::dot(data, rightHandSide_.data(), size);
  work_ = rightHandSide_;
  simd::multiply(work_.data(), inversePivots_.data(), size);
  explained[order] = simd::dot(work_.data(), rightHandSide_.data(), size);
  if (blockCorrelations_.empty()) return;
  work_ = blockPowers_;
  simd::substituteForward(factorised_.data(), size, work_.data());
  blockEstimates[order] = simd::dot(data, work_.data(), size);
}

void FactorKriging::solveShared(std::span<const Job> jobs, std::size_t order) {
  const std::size_t size = equations_.size();
  const Lanes* data = &data_[(order - 1) * size];
  const auto leftOut = rowsLeftOut(jobs, size);
  work_ = rightHandSide_;
  (*factors_)[order - 1].solve(work_.data(), leftOut);
  estimates[order] = simd::dot(work_.data(), data, size);
  explained[order] = simd::dot(work_.data(), rightHandSide_.data(), size);
  if (blockCorrelations_.empty()) return;
  work_ = blockPowers_;
  (*factors_)[order - 1].solve(work_.data(), leftOut);
  blockEstimates[order] = simd::dot(work_.data(), data, size);
}

}  // namespace orestat
