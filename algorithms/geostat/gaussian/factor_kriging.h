#pragma once

#include "geostat/kriging/solver.h"

namespace orestat {

/// What the Hermite polynomials are estimated to be at one target. Entry k is for order k.
struct Factors {
  /// The polynomials' mean over the target, and the variance that each estimate explains.
  std::vector<double> estimates;
  std::vector<double> explained;
  /// The polynomials of the block's own score in the discrete Gaussian model.
  std::vector<double> blockEstimates;
};

/// Simple kriging of each Hermite polynomial of the scores; that of order k has the k-th power
/// of their correlogram for its covariance. Holds scratch space.
///
/// The orders are solved in passes of kLanes, one in each lane. Cells that have most of their
/// neighbours in common eliminate those once, as in GroupSolver.
class FactorKriging {
 public:
  /// The model has a sill of 1.
  FactorKriging(const SharedSamples& scores, const VariogramModel& model, std::size_t order,
                const SearchOptions& search, Monitor& monitor);

  /// One for each job, valid until the next call. `supports` holds each job's support coefficient
  /// r; at 1, `blockEstimates` is skipped.
  std::span<const Factors> solve(const Batch& batch, std::span<const double> supports);

  [[nodiscard]] KrigingEquations& equations() { return equations_; }

 private:
  /// One job's correlations with some of the gathered samples: for each pass, a row for each.
  struct RightHandSides {
    std::vector<Lanes> mean;
    /// Empty unless `blockEstimates` is wanted.
    std::vector<Lanes> block;
  };

  void correlate(std::span<const Job> jobs);
  /// For the job in a lane of correlate(), and the samples at `rows_`.
  void raise(const Job& job, std::size_t lane, double support, RightHandSides& sides);
  void solveGroup(const Batch& batch, const NeighbourGroup& group,
                  std::span<const double> supports);
  void factoriseGroup(const NeighbourGroup& group, const Monitor& monitor);
  void solvePass(std::size_t pass, std::size_t common, Factors& factors);
  void solveWithAll(const Batch& batch, std::size_t firstJob, std::span<const double> supports);

  std::size_t order_;
  std::size_t passes_;
  KrigingEquations equations_;
  NeighbourGroups groups_;
  /// For each sample, its passes.
  std::shared_ptr<const std::vector<Lanes>> polynomials_;
  /// One for each order, if the search takes all samples.
  std::shared_ptr<const std::vector<SharedFactor>> ofAll_;

  NeighbourGroup alone_;
  std::vector<std::uint32_t> ordered_;
  std::vector<double> values_;
  /// For each pass: the group's factors with its common samples eliminated, their 1/D, and the
  /// samples' polynomials after that elimination.
  std::vector<Lanes> triangles_;
  std::vector<Lanes> inverses_;
  std::vector<Lanes> data_;
  /// For each discretisation point, a row for each gathered sample and a lane for each job.
  std::vector<Lanes> correlations_;
  std::vector<std::uint32_t> rows_;
  std::array<RightHandSides, kLanes> sides_;
  std::vector<Lanes> ownTriangle_;
  std::vector<Lanes> ownInverses_;
  std::vector<Lanes> ownData_;
  std::array<Factors, kBatchSize> results_;
};

}  // namespace orestat
