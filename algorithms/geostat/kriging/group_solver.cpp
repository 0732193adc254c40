#include "geostat/kriging/group_solver.h"

namespace orestat {
namespace {

/// A row's gain is its diagonal over its pivot. Up to this, the order of the rows moves a weight by
/// round-off only, and the plain solver would not regularise.
constexpr double kSoundGain = 1e6;

bool isSound(double gain) { return gain > 0 && gain < kSoundGain; }

std::size_t roundedUp(std::size_t count, std::size_t step) {
  return (count + step - 1) / step * step;
}

}  // namespace

bool GroupSolver::factorise(const NeighbourGroup& group) {
  const std::span<const std::uint32_t> samples = group.samples;
  equations_.gather({&samples, 1});
  equations_.fillSharedMatrix(triangle_);
  const std::size_t size = equations_.size();
  places_ = group.places;
  while (places_.size() < size) places_.push_back(static_cast<std::uint32_t>(places_.size()));

  stride_ = roundedUp(size + 1, kLanes);
  matrix_.assign((size + 1) * stride_ / kLanes, Lanes{});
  variances_.assign(size + 1, 1);
  double* upper = matrix();
  for (std::size_t row = 0; row < size; ++row) {
    const std::size_t place = places_[row];
    const double* entries = &triangle_[rowStart(row)];
    for (std::size_t column = 0; column <= row; ++column) {
      upper[place * stride_ + places_[column]] = upper[places_[column] * stride_ + place] =
          entries[column];
    }
    variances_[place] = entries[row];
  }

  const std::size_t padded = roundedUp(size, simd::kStripRows);
  factors_.assign(rowStart(padded), 0);
  simd::eliminate({upper, size, stride_}, group.common, factors_.data());
  shared_ = {factors_.data(), padded, group.common};
  rightHandSide_.assign(padded + 1, Lanes{});
  for (std::size_t place = 0; place < group.common; ++place) {
    if (!isSound(variances_[place] * factors_[rowStart(place) + place])) return false;
  }
  return true;
}

bool GroupSolver::solve(const NeighbourGroups& groups, const NeighbourGroup& group,
                        std::size_t firstJob, std::span<const Job> jobs,
                        std::span<KrigingSolution> solutions) {
  equations_.fillRightHandSide(jobs, byRow_);
  for (std::size_t row = 0; row < byRow_.size(); ++row) rightHandSide_[places_[row]] = byRow_[row];
  solution_ = rightHandSide_;
  simd::substituteForward(shared_, {solution_.data()});

  chooseRows(group, firstJob, jobs.size());
  gatherOwnSystems();
  simd::factorise(ownTriangle_.data(), rows_.size(), ownInverses_.data());
  if (!ownSystemsAreSound()) return false;
  simd::solve(ownTriangle_.data(), rows_.size(), ownSolution_.data());

  // A sample that a cell does not use has no weight.
  std::fill(solution_.begin() + static_cast<std::ptrdiff_t>(group.common), solution_.end(),
            Lanes{});
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    for (std::size_t lane = 0; lane < kLanes; ++lane)
      solution_[rows_[i][lane]][lane] = ownSolution_[i][lane];
  }
  simd::substituteBackward(shared_, {solution_.data()});

  SolutionProducts::of(equations_, solution_.data(), rightHandSide_.data())
      .writeMoments(equations_, jobs, solutions);
  for (std::size_t lane = 0; lane < jobs.size(); ++lane) {
    const std::span<const std::uint32_t> neighbours = jobs[lane].neighbours;
    std::vector<double>& weights = solutions[lane].weights;
    weights.resize(neighbours.size());
    for (std::size_t i = 0; i < neighbours.size(); ++i)
      weights[i] = solution_[groups.placeOf(neighbours[i])][lane];
  }
  return true;
}

void GroupSolver::chooseRows(const NeighbourGroup& group, std::size_t firstJob, std::size_t jobs) {
  ownSamples_ = 0;
  for (std::size_t i = 0; i < jobs; ++i)
    ownSamples_ = std::max(ownSamples_, group.own[firstJob + i].size());
  const auto padding = static_cast<std::uint32_t>(equations_.size());
  rows_.resize(ownSamples_ + equations_.size() - equations_.sampleRows());
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    const std::vector<std::uint32_t>& own = group.own[firstJob + std::min(lane, jobs - 1)];
    for (std::size_t i = 0; i < ownSamples_; ++i)
      rows_[i][lane] = i < own.size() ? own[i] : padding;
  }
  for (std::size_t i = ownSamples_; i < rows_.size(); ++i)
    rows_[i].fill(static_cast<std::uint32_t>(equations_.sampleRows() + i - ownSamples_));
}

void GroupSolver::gatherOwnSystems() {
  const std::size_t size = rows_.size();
  const std::size_t padding = equations_.size();
  ownTriangle_.resize(rowStart(size));
  for (std::vector<Lanes>* vector : {&ownDiagonal_, &ownInverses_, &ownSolution_})
    vector->resize(size);
  const double* schur = matrix();
  for (std::size_t j = 0; j < size; ++j) {
    std::array<const double*, kLanes> above{};
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const std::size_t row = rows_[j][lane];
      above[lane] = schur + row * stride_;
      ownSolution_[j][lane] = solution_[row][lane];
      const double diagonal = row == padding ? 1 : above[lane][row];
      ownTriangle_[rowStart(j) + j][lane] = diagonal;
      ownDiagonal_[j][lane] = j < ownSamples_ ? variances_[row] : diagonal;
    }
    for (std::size_t i = j + 1; i < size; ++i) {
      Lanes& entry = ownTriangle_[rowStart(i) + j];
      for (std::size_t lane = 0; lane < kLanes; ++lane) entry[lane] = above[lane][rows_[i][lane]];
    }
  }
}

// A constraint's row starts from 0, so its gain is judged by what the samples' rows made of it.
bool GroupSolver::ownSystemsAreSound() const {
  bool sound = true;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    Lanes diagonal = ownDiagonal_[i];
    for (std::size_t k = 0; i >= ownSamples_ && k < ownSamples_; ++k) {
      for (std::size_t lane = 0; lane < kLanes; ++lane)
        diagonal[lane] -= square(ownTriangle_[rowStart(i) + k][lane]) / ownInverses_[k][lane];
    }
    for (std::size_t lane = 0; lane < kLanes; ++lane)
      sound &= isSound(diagonal[lane] * ownInverses_[i][lane]);
  }
  return sound;
}

}  // namespace orestat
