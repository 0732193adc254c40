#include "geostat/gaussian/factor_kriging.h"

#include <numeric>

#include "geostat/gaussian/anamorphosis.h"

namespace orestat {
namespace {

/// The matrices of all orders are held or rebuilt together, so the limit is lower than kriging's.
void requireFactorsFit(std::size_t samples, bool shared) {
  const std::size_t limit = shared ? 2000 : 500;
  if (samples <= limit) return;
  throw Error(
      i18n("Disjunctive kriging would use %1 samples for one target; the limit is %2. Set "
           "MAX_SAMPLES to a few dozen.",
           samples, limit));
}

/// Whether any correlation is large enough to move an estimate by more than round-off does.
bool matters(const Lanes* correlations, std::size_t count) {
  return std::any_of(correlations, correlations + count,
                     [](const Lanes& powers) { return std::abs(powers[0]) > 1e-13; });
}

void writePass(const Lanes& values, std::size_t pass, std::vector<double>& byOrder) {
  const std::size_t first = pass * kLanes + 1;
  std::copy_n(values.values.begin(), std::min(kLanes, byOrder.size() - first), &byOrder[first]);
}

}  // namespace

FactorKriging::FactorKriging(const SharedSamples& scores, const VariogramModel& model,
                             std::size_t order, const SearchOptions& search, Monitor& monitor)
    : order_(order),
      passes_((order + kLanes - 1) / kLanes),
      equations_(
          std::make_shared<const KrigingSetup>(KrigingSetup{scores, model, Trend::kKnownMean})),
      groups_(scores->size()) {
  std::vector<Lanes> table(scores->size() * passes_);
  std::vector<double> values(order + 1);
  for (std::size_t i = 0; i < scores->size(); ++i) {
    hermite((*scores)[i].value, values);
    for (std::size_t k = 0; k < order; ++k)
      table[i * passes_ + k / kLanes][k % kLanes] = values[k + 1];
  }
  polynomials_ = std::make_shared<const std::vector<Lanes>>(std::move(table));
  if (!search.takesAll(*scores)) return;

  requireFactorsFit(scores->size(), true);
  rows_.resize(scores->size());
  std::iota(rows_.begin(), rows_.end(), 0);
  const std::span<const std::uint32_t> neighbourhood = rows_;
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
    factors.emplace_back(rows_.size(), rows, silent);
  }
  ofAll_ = std::make_shared<const std::vector<SharedFactor>>(std::move(factors));
}

std::span<const Factors> FactorKriging::solve(const Batch& batch,
                                              std::span<const double> supports) {
  const auto results = std::span(results_).first(batch.jobs.size());
  for (Factors& factors : results) {
    for (std::vector<double>* series :
         {&factors.estimates, &factors.explained, &factors.blockEstimates}) {
      series->assign(order_ + 1, 0);
      series->front() = 1;
    }
  }
  if (ofAll_) {
    for (std::size_t first = 0; first < results.size(); first += kLanes)
      solveWithAll(batch.part(first, kLanes), first, supports);
    return results;
  }
  groups_.start(batch);
  while (const NeighbourGroup* group = groups_.next()) {
    if (group->common > 0) solveGroup(batch, *group, supports);
    for (std::size_t i = group->first; group->common == 0 && i < group->first + group->count; ++i) {
      requireFactorsFit(batch.jobs[i].neighbours.size(), false);
      alone_.assignAlone(i, batch.jobs[i].neighbours);
      solveGroup(batch, alone_, supports);
    }
  }
  return results;
}

void FactorKriging::correlate(std::span<const Job> jobs) {
  const std::size_t size = equations_.size();
  std::size_t points = 0;
  for (const Job& job : jobs) points = std::max(points, job.target->support->offsets.size());
  correlations_.assign(points * size, Lanes{});
  for (std::size_t p = 0; p < points; ++p) {
    LanePoint from{};
    for (std::size_t lane = 0; lane < jobs.size(); ++lane) {
      const Target& target = *jobs[lane].target;
      from.set(lane, target.at + target.support->offsets[p % target.support->offsets.size()]);
    }
    // A point that is on a sample is answered without the factors, so the nugget never counts.
    equations_.addCovariances(from, false, 1, &correlations_[p * size]);
  }
}

void FactorKriging::raise(const Job& job, std::size_t lane, double support, RightHandSides& sides) {
  const std::size_t count = rows_.size();
  const std::size_t points = job.target->support->offsets.size();
  values_.resize(count);
  sides.mean.assign(passes_ * count, Lanes{});
  for (std::size_t p = 0; p < points; ++p) {
    const Lanes* own = &correlations_[p * equations_.size()];
    for (std::size_t i = 0; i < count; ++i) values_[i] = own[rows_[i]][lane];
    simd::addPowers(values_.data(), count, 1 / real(points), passes_, sides.mean.data());
  }
  sides.block.clear();
  if (support >= 1) return;
  // A sample correlates with a block's score by its mean correlation with the block over r,
  // and by r at most, which is what a point inside the block has.
  for (std::size_t i = 0; i < count; ++i)
    values_[i] = support > 0 ? std::min(sides.mean[i][0] / support, support) : 0;
  sides.block.resize(passes_ * count);
  simd::addPowers(values_.data(), count, 1, passes_, sides.block.data());
}

void FactorKriging::solveGroup(const Batch& batch, const NeighbourGroup& group,
                               std::span<const double> supports) {
  factoriseGroup(group, batch.monitor);
  for (std::size_t i = 0; i < group.count; ++i) {
    const std::size_t job = group.first + i;
    if (i % kLanes == 0) correlate(batch.jobs.subspan(job, std::min(kLanes, group.count - i)));
    rows_.resize(group.common);
    std::iota(rows_.begin(), rows_.end(), 0);
    append(rows_, group.own[job]);
    raise(batch.jobs[job], i % kLanes, supports[job], sides_.front());
    for (std::size_t pass = 0; pass < passes_; ++pass) solvePass(pass, group.common, results_[job]);
  }
}

void FactorKriging::factoriseGroup(const NeighbourGroup& group, const Monitor& monitor) {
  const std::size_t size = group.samples.size();
  ordered_.resize(size);
  for (std::size_t i = 0; i < size; ++i) ordered_[group.places[i]] = group.samples[i];
  const std::span<const std::uint32_t> neighbourhood = ordered_;
  equations_.gather({&neighbourhood, 1});
  equations_.fillSharedMatrix(values_);
  triangles_.assign(passes_ * values_.size(), Lanes{});
  simd::addPowers(values_.data(), values_.size(), 1, passes_, triangles_.data());
  inverses_.resize(passes_ * size);
  data_.resize(passes_ * size);
  for (std::size_t pass = 0; pass < passes_; ++pass) {
    monitor.stopIfCancelled();
    Lanes* triangle = &triangles_[pass * rowStart(size)];
    Lanes* data = &data_[pass * size];
    simd::factorise(triangle, size, &inverses_[pass * size], group.common);
    for (std::size_t i = 0; i < size; ++i) data[i] = (*polynomials_)[ordered_[i] * passes_ + pass];
    simd::substituteForward(triangle, group.common, data);
    for (std::size_t i = group.common; i < size; ++i)
      data[i] -= simd::dot(triangle + rowStart(i), data, group.common);
  }
}

// With C = L D L', every product a' inverse(C) b is a dot product after forward steps alone.
void FactorKriging::solvePass(std::size_t pass, std::size_t common, Factors& factors) {
  const std::size_t size = equations_.size();
  const std::size_t count = rows_.size();
  Lanes* mean = &sides_.front().mean[pass * count];
  Lanes* block = sides_.front().block.empty() ? nullptr : &sides_.front().block[pass * count];
  if (!matters(mean, count) && (block == nullptr || !matters(block, count))) return;

  const Lanes* triangle = &triangles_[pass * rowStart(size)];
  const Lanes* inverses = &inverses_[pass * size];
  const Lanes* data = &data_[pass * size];
  const std::span<const std::uint32_t> own = std::span(rows_).subspan(common);
  ownTriangle_.resize(rowStart(own.size()));
  ownInverses_.resize(own.size());
  ownData_.resize(own.size());
  for (std::size_t i = 0; i < own.size(); ++i) {
    ownData_[i] = data[own[i]];
    for (std::size_t j = 0; j <= i; ++j)
      ownTriangle_[rowStart(i) + j] = triangle[rowStart(own[i]) + own[j]];
  }
  simd::factorise(ownTriangle_.data(), own.size(), ownInverses_.data());
  simd::substituteForward(ownTriangle_.data(), own.size(), ownData_.data());

  const auto substitute = [&](Lanes* vector) {
    simd::substituteForward(triangle, common, vector);
    for (std::size_t i = 0; i < own.size(); ++i)
      vector[common + i] -= simd::dot(triangle + rowStart(own[i]), vector, common);
    simd::substituteForward(ownTriangle_.data(), own.size(), vector + common);
  };
  const auto product = [&](const Lanes* vector, const Lanes* ofCommon, const Lanes* ofOwn) {
    Lanes sum = simd::dot(vector, inverses, ofCommon, common);
    return sum += simd::dot(vector + common, ownInverses_.data(), ofOwn, own.size());
  };
  substitute(mean);
  writePass(product(mean, data, ownData_.data()), pass, factors.estimates);
  writePass(product(mean, mean, mean + common), pass, factors.explained);
  if (block == nullptr) return;
  substitute(block);
  writePass(product(block, data, ownData_.data()), pass, factors.blockEstimates);
}

// Here each order has its own large factor, so the lanes hold jobs.
void FactorKriging::solveWithAll(const Batch& batch, std::size_t firstJob,
                                 std::span<const double> supports) {
  const std::size_t size = rows_.size();
  const std::size_t jobs = batch.jobs.size();
  correlate(batch.jobs);
  bool anyBlock = false;
  for (std::size_t lane = 0; lane < jobs; ++lane) {
    raise(batch.jobs[lane], lane, supports[firstJob + lane], sides_[lane]);
    anyBlock = anyBlock || !sides_[lane].block.empty();
  }
  const auto leftOut = rowsLeftOut(batch.jobs, size);
  std::vector<Lanes> data(size);
  std::vector<Lanes> sides((anyBlock ? 2 : 1) * size);
  for (std::size_t k = 0; k < order_; ++k) {
    batch.monitor.stopIfCancelled();
    for (std::size_t i = 0; i < size; ++i) {
      data[i] = Lanes::all((*polynomials_)[i * passes_ + k / kLanes][k % kLanes]);
      for (std::size_t lane = 0; lane < jobs; ++lane) {
        const RightHandSides& own = sides_[lane];
        sides[i][lane] = own.mean[k / kLanes * size + i][k % kLanes];
        if (!own.block.empty())
          sides[size + i][lane] = own.block[k / kLanes * size + i][k % kLanes];
      }
    }
    std::vector<Lanes> weights = sides;
    (*ofAll_)[k].solve(weights);
    for (std::size_t start = 0; start < weights.size(); start += size)
      (*ofAll_)[k].dropRows(leftOut, &weights[start]);
    const Lanes estimates = simd::dot(weights.data(), data.data(), size);
    const Lanes explained = simd::dot(weights.data(), sides.data(), size);
    const Lanes blocks = anyBlock ? simd::dot(&weights[size], data.data(), size) : Lanes{};
    for (std::size_t lane = 0; lane < jobs; ++lane) {
      Factors& factors = results_[firstJob + lane];
      factors.estimates[k + 1] = estimates[lane];
      factors.explained[k + 1] = explained[lane];
      factors.blockEstimates[k + 1] = blocks[lane];
    }
  }
}

}  // namespace orestat
