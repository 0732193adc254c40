#pragma once

#include "geostat/kriging/neighbour_groups.h"
#include "geostat/kriging/solution.h"
#include "geostat/simd/shared_triangle.h"

namespace orestat {

/// Kriges cells that have most of their neighbours in common.
///
/// The group's equations are written once, with the common samples first, and those samples are
/// eliminated once. That leaves the Schur complement S of the other samples and the constraints.
/// Each cell then solves only the rows of S that are its own, which are about a quarter of its
/// system, and substitutes back for the common samples' weights.
///
/// It regularises nothing: whatever is far from sound it refuses, for the plain solver to judge.
class GroupSolver {
 public:
  explicit GroupSolver(std::shared_ptr<const KrigingSetup> setup) : equations_(std::move(setup)) {}

  /// False if the common samples are near singular.
  [[nodiscard]] bool factorise(const NeighbourGroup& group);
  /// Solves up to kLanes of that group's jobs, of which the first is `firstJob` of the batch.
  /// False if any of their systems is near singular.
  [[nodiscard]] bool solve(const NeighbourGroups& groups, const NeighbourGroup& group,
                           std::size_t firstJob, std::span<const Job> jobs,
                           std::span<KrigingSolution> solutions);

 private:
  /// Lists each lane's rows of S: its own samples, any padding, and the constraints.
  void chooseRows(const NeighbourGroup& group, std::size_t firstJob, std::size_t jobs);
  void gatherOwnSystems();
  [[nodiscard]] bool ownSystemsAreSound() const;
  [[nodiscard]] double* matrix() { return matrix_.front().values.data(); }

  KrigingEquations equations_;
  /// For each row of the equations, its place once the common samples come first.
  std::vector<std::uint32_t> places_;
  std::vector<double> triangle_;
  /// By place, as a simd::UpperTriangle. The row and column after the last are 0, for padding.
  std::vector<Lanes> matrix_;
  std::size_t stride_ = 0;
  std::vector<double> factors_;
  simd::SharedTriangle shared_;
  /// The most that the pivot of a sample's row can be.
  std::vector<double> variances_;

  std::vector<std::array<std::uint32_t, kLanes>> rows_;
  std::size_t ownSamples_ = 0;
  std::vector<Lanes> ownTriangle_;
  std::vector<Lanes> ownDiagonal_;
  std::vector<Lanes> ownInverses_;
  std::vector<Lanes> ownSolution_;
  std::vector<Lanes> byRow_;
  std::vector<Lanes> rightHandSide_;
  std::vector<Lanes> solution_;
};

}  // namespace orestat
