#include "geostat/kriging/solver.h"

#include <numeric>

namespace orestat {
namespace {

/// Tried in turn, as shares of the diagonal.
constexpr std::array kExtraNuggets{0.0, 1e-10, 1e-8, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2};

// A row's gain is its diagonal over its pivot: large when the rows above all but repeat it.
constexpr double kSingularGain = 1e11;
/// Beyond this, a smooth model's weights are checked too. They can be exact and still absurd.
constexpr double kSuspectGain = 1e2;
constexpr double kMostAbsoluteWeight = 4;

double worstOf(double worst, double gain) { return gain > 0 ? std::max(worst, gain) : kInfinity; }

/// Whether each drift term holds something that the earlier ones do not.
template <typename Factors>
bool supportsDrift(const KrigingEquations& equations, Factors at) {
  for (std::size_t row = equations.firstDriftRow(); row < equations.size(); ++row) {
    double whole = 0;
    for (std::size_t k = 0; k < equations.sampleRows(); ++k) whole += square(at(row, k)) / at(k, k);
    const double independent = -1 / at(row, row);
    if (!(independent > 1e-10 * whole)) return false;
  }
  return true;
}

std::shared_ptr<const KrigingSetup> solvable(KrigingSetup setup) {
  for (std::size_t v = 0; setup.model.variables() > 1 && v < setup.model.variables(); ++v) {
    if (setup.model.sill(v) > 0) continue;
    throw Error(
        i18n("Variable %1 has a sill of 0 in the model. Leave it out, or give it a sill.", v + 1));
  }
  if (setup.model.isFlat()) setup.model = {{{Shape::kNugget, {1.0}}}};
  return std::make_shared<const KrigingSetup>(std::move(setup));
}

}  // namespace

bool isSmooth(const VariogramModel& model) {
  double smooth = 0;
  double rough = 0;
  for (const Structure& part : model.structures) {
    (part.shape == Shape::kGaussian || part.shape == Shape::kHole ? smooth : rough) += part.sill();
  }
  return rough < 1e-3 * smooth;
}

void requireSearchFits(const Samples& samples, const SearchOptions& search) {
  if (std::isfinite(search.radius) || search.maxPerSector > 0 || search.maxPerHole > 0) return;
  std::size_t largest = 0;
  for (int variable = 0; variable <= samples.back().variable; ++variable) {
    const std::size_t count = ofVariable(samples, variable).size();
    largest += search.maxSamples > 0 ? std::min(search.maxSamples, count) : count;
  }
  requireSystemFits(largest);
}

std::vector<std::vector<std::size_t>> rowsLeftOut(std::span<const Job> jobs, std::size_t size) {
  std::vector<std::vector<std::size_t>> rows(jobs.size());
  for (std::size_t lane = 0; lane < jobs.size(); ++lane) {
    const auto kept = jobs[lane].neighbours;
    for (std::size_t row = 0; kept.size() + rows[lane].size() < size; ++row) {
      const std::size_t place = row - rows[lane].size();
      if (place == kept.size() || kept[place] != row) rows[lane].push_back(row);
    }
  }
  return rows;
}

KrigingSolver::KrigingSolver(KrigingSetup setup, const SearchOptions& search, Monitor& monitor)
    : flat_(setup.model.isFlat()),
      smooth_(isSmooth(setup.model)),
      setup_(solvable(std::move(setup))),
      equations_(setup_),
      takesAll_(search.takesAll(*setup_->samples)),
      groups_(setup_->samples->size()),
      groupSolver_(setup_) {
  requireSearchFits(*setup_->samples, search);
  const Samples& samples = *setup_->samples;
  if (flat_ && !allEqual(withoutBarren(samples)) && setup_->trend <= Trend::kConstant &&
      setup_->drift.empty()) {
    throw Error(
        i18n("The model's sills are all 0, but the grades vary. Give a sill above 0, or "
             "leave MODEL empty to have it fitted."));
  }
  if (takesAll_) {
    std::vector<std::uint32_t> all(samples.size());
    std::iota(all.begin(), all.end(), 0);
    factoriseLarge(std::move(all), monitor);
  }
}

std::span<KrigingSolution> KrigingSolver::solve(const Batch& batch) {
  const auto solutions = std::span(solutions_).first(batch.jobs.size());
  if (takesAll_) {
    solveLarge(batch, solutions);
  } else {
    solveInGroups(batch, solutions);
  }
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    KrigingSolution& solution = solutions[i];
    if (!std::isfinite(solution.moments.estimate)) solution.weights.clear();
    honourSample(batch.jobs[i], solution);
    if (solution.weights.empty()) ++batch.tally.unsupportedDrift;
    if (flat_) solution.moments = {};
  }
  return solutions;
}

std::shared_ptr<const SharedFactor> KrigingSolver::factorOfAll() const {
  if (!takesAll_ || flat_ || !large_->supportsDrift || large_->extraNugget.front() > 0)
    return nullptr;
  return {large_, &large_->factor};
}

void KrigingSolver::solveInGroups(const Batch& batch, std::span<KrigingSolution> solutions) {
  Batch shareable = batch;
  // Whether a smooth model is regularised depends on each system's own weights.
  shareable.onGrid = batch.onGrid && !smooth_;
  groups_.start(shareable);
  while (const NeighbourGroup* group = groups_.next()) {
    const bool shares = group->common > 0 && groupSolver_.factorise(*group);
    for (std::size_t first = group->first; first < group->first + group->count; first += kLanes) {
      const Batch some = batch.part(first, kLanes);
      const auto theirs = solutions.subspan(first, some.jobs.size());
      if (!shares || !groupSolver_.solve(groups_, *group, first, some.jobs, theirs))
        solveApart(some, theirs);
    }
  }
}

void KrigingSolver::solveApart(const Batch& batch, std::span<KrigingSolution> solutions) {
  const auto isLarge = [](const Job& job) { return job.neighbours.size() > kMostSideBySide; };
  if (std::ranges::none_of(batch.jobs, isLarge)) {
    solveSideBySide(batch, solutions);
    return;
  }
  for (std::size_t i = 0; i < batch.jobs.size(); ++i) {
    batch.monitor.stopIfCancelled();
    const Batch one = batch.part(i, 1);
    if (!isLarge(one.jobs[0])) {
      solveSideBySide(one, solutions.subspan(i, 1));
      continue;
    }
    std::vector<std::uint32_t> members(one.jobs[0].neighbours.begin(),
                                       one.jobs[0].neighbours.end());
    std::ranges::sort(members);
    Silent silent(batch.monitor);
    if (!large_ || large_->members != members) factoriseLarge(std::move(members), silent);
    solveLarge(one, solutions.subspan(i, 1));
  }
}

void KrigingSolver::solveSideBySide(const Batch& batch, std::span<KrigingSolution> solutions) {
  std::array<std::span<const std::uint32_t>, kLanes> neighbourhoods;
  std::ranges::transform(batch.jobs, neighbourhoods.begin(), &Job::neighbours);
  equations_.gather(std::span(neighbourhoods).first(batch.jobs.size()));
  equations_.fillRightHandSide(batch.jobs, rightHandSide_);
  const std::size_t size = equations_.size();
  const std::size_t samples = equations_.sampleRows();
  diagonal_.resize(samples);

  std::array<std::size_t, kLanes> attempts{};
  Lanes extra{};
  for (bool again = true; again;) {
    equations_.fillMatrix(triangle_);
    for (std::size_t row = 0; row < samples; ++row) {
      Lanes& entry = triangle_[rowStart(row) + row];
      diagonal_[row] = entry;
      for (std::size_t lane = 0; lane < kLanes; ++lane) entry[lane] *= 1 + extra[lane];
    }
    solution_.resize(size);
    simd::factorise(triangle_.data(), size, solution_.data());
    solution_ = rightHandSide_;
    simd::solve(triangle_.data(), size, solution_.data());

    Lanes gains{};
    for (std::size_t row = 0; row < samples; ++row) {
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        gains[lane] =
            worstOf(gains[lane], diagonal_[row][lane] * triangle_[rowStart(row) + row][lane]);
      }
    }
    again = false;
    for (std::size_t lane = 0; lane < solutions.size(); ++lane) {
      const bool unsound =
          gains[lane] > kSingularGain || (smooth_ && gains[lane] > kSuspectGain && isWild(lane));
      if (!unsound || attempts[lane] + 1 == kExtraNuggets.size()) continue;
      extra[lane] = kExtraNuggets[++attempts[lane]];
      again = true;
    }
  }

  SolutionProducts::of(equations_, solution_.data(), rightHandSide_.data())
      .writeMoments(equations_, batch.jobs, solutions);
  for (std::size_t lane = 0; lane < solutions.size(); ++lane) {
    equations_.readWeights(solution_.data(), lane, solutions[lane].weights);
    const auto at = [&](std::size_t i, std::size_t j) { return triangle_[rowStart(i) + j][lane]; };
    if (!supportsDrift(equations_, at)) solutions[lane].weights.clear();
    if (attempts[lane] == 0) continue;
    ++batch.tally.regularised;
    for (std::size_t row = 0; row < samples; ++row) {
      solutions[lane].moments.estimate -=
          extra[lane] * diagonal_[row][lane] * square(solution_[row][lane]);
    }
  }
}

void KrigingSolver::factoriseLarge(std::vector<std::uint32_t> members, Monitor& monitor) {
  requireSystemFits(members.size());
  const std::span<const std::uint32_t> neighbourhood = members;
  equations_.gather({&neighbourhood, 1});
  Box box;
  for (const std::uint32_t i : members) box.include((*setup_->samples)[i].at);
  for (const double extra : kExtraNuggets) {
    std::vector<double> diagonal;
    const auto rows = [&](std::size_t row, Lanes* out) {
      equations_.fillRow(row, out);
      if (row >= members.size()) return;
      diagonal.push_back(out[row][0]);
      out[row][0] *= 1 + extra;
    };
    SharedFactor factor(equations_.size(), rows, monitor);
    double gain = 0;
    for (std::size_t row = 0; row < members.size(); ++row) {
      gain = worstOf(gain, diagonal[row] * factor.at(row, row));
      diagonal[row] *= extra;
    }
    const bool unsound =
        gain > kSingularGain || (smooth_ && gain > kSuspectGain && probesAreWild(factor, box));
    if (unsound && extra < kExtraNuggets.back()) continue;
    const bool supported =
        supportsDrift(equations_, [&](std::size_t i, std::size_t j) { return factor.at(i, j); });
    large_ = std::make_shared<const LargeSystem>(
        LargeSystem{std::move(members), std::move(factor), std::move(diagonal), supported});
    return;
  }
}

// One factorisation serves all targets, so it is judged on a lattice over its own samples.
bool KrigingSolver::probesAreWild(const SharedFactor& factor, const Box& box) {
  std::vector<double> drift;
  for (const std::vector<double>& values : setup_->drift) drift.push_back(values.front());
  const Support lattice = Support::ofCell(box.width(), box.height(), 2 * kLanes);
  for (std::size_t first = 0; first < lattice.offsets.size(); first += kLanes) {
    std::array<Target, kLanes> targets;
    std::array<Job, kLanes> jobs;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      targets[lane] = {.at = box.centre() + lattice.offsets[first + lane], .drift = drift};
      jobs[lane].target = &targets[lane];
    }
    equations_.fillRightHandSide(jobs, solution_);
    factor.solve(solution_);
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      if (isWild(lane)) return true;
    }
  }
  return false;
}

bool KrigingSolver::isWild(std::size_t lane) const {
  double sum = 0;
  for (std::size_t row = 0; row < equations_.primaryRows(); ++row) {
    sum += std::abs(solution_[row][lane]);
  }
  return !(sum <= kMostAbsoluteWeight);
}

void KrigingSolver::solveLarge(const Batch& batch, std::span<KrigingSolution> solutions) {
  const std::vector<std::uint32_t>& members = large_->members;
  if (!takesAll_) {  // smaller systems may have been gathered since
    const std::span<const std::uint32_t> neighbourhood = members;
    equations_.gather({&neighbourhood, 1});
  }
  rightHandSides_.clear();
  for (std::size_t first = 0; first < batch.jobs.size(); first += kLanes) {
    equations_.fillRightHandSide(batch.part(first, kLanes).jobs, rightHandSide_);
    append(rightHandSides_, rightHandSide_);
  }
  solution_ = rightHandSides_;
  large_->factor.solve(solution_);

  for (std::size_t first = 0; first < batch.jobs.size(); first += kLanes) {
    batch.monitor.stopIfCancelled();
    const std::span<const Job> jobs = batch.part(first, kLanes).jobs;
    const std::size_t start = first / kLanes * equations_.size();
    Lanes* solved = &solution_[start];
    large_->factor.dropRows(rowsLeftOut(jobs, members.size()), solved);
    SolutionProducts::of(equations_, solved, &rightHandSides_[start])
        .writeMoments(equations_, jobs, solutions.subspan(first));
    for (std::size_t lane = 0; lane < jobs.size(); ++lane) {
      KrigingSolution& solution = solutions[first + lane];
      solution.weights.clear();
      if (!large_->supportsDrift) continue;
      if (large_->extraNugget.front() > 0) ++batch.tally.regularised;
      for (const std::uint32_t index : jobs[lane].neighbours) {
        const std::size_t row =
            takesAll_ ? index : std::ranges::lower_bound(members, index) - members.begin();
        solution.weights.push_back(solved[row][lane]);
        solution.moments.estimate -= large_->extraNugget[row] * square(solved[row][lane]);
      }
    }
  }
}

void KrigingSolver::honourSample(const Job& job, KrigingSolution& solution) const {
  const auto place = sampleUnderTarget(*setup_->samples, job);
  if (!place) return;
  solution.weights.assign(job.neighbours.size(), 0.0);
  solution.weights[*place] = 1;
  solution.moments.covariance = solution.moments.estimate = solution.moments.target;
}

}  // namespace orestat
