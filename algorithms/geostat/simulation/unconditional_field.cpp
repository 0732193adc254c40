#include "geostat/simulation/unconditional_field.h"

#include <array>
#include <deque>

namespace orestat {
namespace {

/// How a step's value follows from its neighbours'.
struct StepWeights {
  std::array<Floats, kPatternNeighbours> weights{};
  Floats deviation{};
};

/// Gives the weights of a path's steps, which must be asked for in order.
class PathWeights {
 public:
  PathWeights(const SequentialPath& path, const BatchVariogram& variogram, bool isOneVariogram)
      : path_(path), kriging_(variogram.ofField()), isOneVariogram_(isOneVariogram) {}

  const StepWeights& at(std::size_t step) {
    if (const int pattern = path_.patternAt(step); pattern != kNone) {
      if (pattern == std::ssize(ofPatterns_)) solve(step, ofPatterns_.emplace_back());
      return ofPatterns_[pattern];
    }
    if (!isOneVariogram_ || path_.neighboursAt(step).size() != kPathNeighbours) {
      solve(step, own_);
      return own_;
    }
    if (nextLane_ == kBatch) solveAhead(step);
    for (std::size_t i = 0; i < kPathNeighbours; ++i)
      own_.weights[i] = Floats::all(ahead_.weights[i][nextLane_]);
    own_.deviation = Floats::all(ahead_.deviation[nextLane_++]);
    return own_;
  }

 private:
  void solve(std::size_t step, StepWeights& out) {
    path_.pairsAt(step, pairs_);
    kriging_.factorise(pairs_);
    out.deviation = squareRoot(kriging_.weightsOfLast(out.weights.data()));
  }

  /// The lanes would all find the same weights, so each finds those of one coming step instead.
  void solveAhead(std::size_t step) {
    std::array<LaneSteps, rowStart(kPathNeighbours + 1)> triangles{};
    for (std::size_t lane = 0; lane < kBatch; ++lane, ++step) {
      while (step < path_.size() && path_.neighboursAt(step).size() != kPathNeighbours) ++step;
      if (step < path_.size()) path_.pairsAt(step, pairs_);
      for (std::size_t i = 0; i < triangles.size(); ++i) triangles[i].set(lane, pairs_[i]);
    }
    kriging_.factorise(triangles);
    ahead_.deviation = squareRoot(kriging_.weightsOfLast(ahead_.weights.data()));
    nextLane_ = 0;
  }

  const SequentialPath& path_;
  simd::BatchKriging kriging_;
  bool isOneVariogram_;
  std::vector<PairStep> pairs_;
  std::deque<StepWeights> ofPatterns_;
  StepWeights own_;
  StepWeights ahead_;
  std::size_t nextLane_ = kBatch;
};

}  // namespace

std::vector<std::vector<Floats>> unconditionalFields(const SequentialPath& path,
                                                     const BatchVariogram& variogram,
                                                     bool isOneVariogram, std::size_t count,
                                                     const FieldNormals& normals,
                                                     const Monitor& monitor) {
  std::vector<std::vector<Floats>> fields(count);
  for (std::vector<Floats>& field : fields) field.resize(path.size());
  if (variogram.structures.empty()) return fields;
  PathWeights weights(path, variogram, isOneVariogram);
  for (std::size_t step = 0; step < path.size(); ++step) {
    if (step % 1024 == 0) monitor.stopIfCancelled();
    const StepWeights& own = weights.at(step);
    for (std::size_t f = 0; f < count; ++f) {
      fields[f][step] =
          simd::weightedSum(own.weights.data(), path.neighboursAt(step), fields[f].data()) +
          own.deviation * normals(path.placeAt(step), f);
    }
  }
  return fields;
}

}  // namespace orestat
