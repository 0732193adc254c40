#include "geostat/kriging/global_kriging.h"

#include <numeric>

namespace orestat {
namespace {

/// The lanes of GlobalKriging's data.
enum Column : std::size_t { kInversePivot, kWeight, kThickness, kAccumulation, kColumns };

}  // namespace

GlobalKriging::GlobalKriging(std::shared_ptr<const KrigingSetup> setup,
                             std::shared_ptr<const SharedFactor> factor, const WeightedGrade& grade)
    : equations_(std::move(setup)), factor_(std::move(factor)) {
  std::vector<std::uint32_t> all(equations_.setup().samples->size());
  std::iota(all.begin(), all.end(), 0);
  const std::span<const std::uint32_t> neighbourhood = all;
  equations_.gather({&neighbourhood, 1});

  std::vector<WeightedGrade::Sums> terms;
  std::vector<Lanes> data(factor_->size());
  for (const std::uint32_t i : all) {
    const WeightedGrade::Sums& own = terms.emplace_back(grade.termsOf(i));
    data[i] = {{0, own.weight, own.thickness, own.accumulation}};
  }
  factor_->substituteForward(data);
  for (std::size_t row = 0; row < data.size(); ++row) {
    data[row][kInversePivot] = 1;
    for (double& value : data[row].values) value *= factor_->at(row, row);
  }
  terms_ = std::make_shared<const std::vector<WeightedGrade::Sums>>(std::move(terms));
  data_ = std::make_shared<const std::vector<Lanes>>(std::move(data));
}

std::span<const GlobalKriging::Result> GlobalKriging::solve(const Batch& batch) {
  forward_.clear();
  for (std::size_t first = 0; first < batch.jobs.size(); first += kLanes) {
    equations_.fillRightHandSide(batch.part(first, kLanes).jobs, rightHandSide_);
    append(forward_, rightHandSide_);
  }
  factor_->substituteForward(forward_);
  for (std::size_t first = 0; first < batch.jobs.size(); first += kLanes) {
    readResults(batch.part(first, kLanes).jobs, &forward_[first / kLanes * factor_->size()],
                &results_[first]);
  }
  return std::span(results_).first(batch.jobs.size());
}

// The error's variance is the target's less b' inverse(K) b, where b is the whole right-hand side.
// The constant that was added to a model without a sill is in the matrix but not in b.
void GlobalKriging::readResults(std::span<const Job> jobs, const Lanes* forward, Result* results) {
  std::array<Lanes, kColumns> products{};
  for (std::size_t row = 0; row < factor_->size(); ++row) {
    const Lanes& data = (*data_)[row];
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const double value = forward[row][lane];
      products[kInversePivot][lane] += data[kInversePivot] * value * value;
      for (const Column column : {kWeight, kThickness, kAccumulation})
        products[column][lane] += data[column] * value;
    }
  }
  for (std::size_t lane = 0; lane < jobs.size(); ++lane) {
    if (const auto place = sampleUnderTarget(*equations_.setup().samples, jobs[lane])) {
      results[lane] = {(*terms_)[jobs[lane].neighbours[*place]], 0};
      continue;
    }
    const double variance = equations_.targetVariance(*jobs[lane].target) -
                            products[kInversePivot][lane] - equations_.shift()[lane];
    results[lane] = {
        {products[kWeight][lane], products[kThickness][lane], products[kAccumulation][lane]},
        std::max(variance, 0.0)};
  }
}

}  // namespace orestat
