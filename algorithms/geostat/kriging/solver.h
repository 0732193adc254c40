#pragma once

#include "geostat/kriging/group_solver.h"
#include "geostat/kriging/shared_factor.h"
#include "geostat/search/search_options.h"

namespace orestat {

/// Neighbourhoods up to this size are solved side by side; larger ones would leave the cache.
inline constexpr std::size_t kMostSideBySide = 160;

/// Solves any linear kriging system. One that is near singular gets the least extra nugget that
/// works. Holds scratch space, so use one copy for each thread.
class KrigingSolver {
 public:
  /// If the search takes all samples, their matrix is factorised here, once for all copies.
  KrigingSolver(KrigingSetup setup, const SearchOptions& search, Monitor& monitor);

  [[nodiscard]] const std::shared_ptr<const KrigingSetup>& setup() const { return setup_; }
  [[nodiscard]] double sill() const { return flat_ ? 0 : setup_->model.sill(); }
  /// One solution for each job, valid until the next call.
  std::span<KrigingSolution> solve(const Batch& batch);
  /// The factors of all the samples' system, if the search takes them all and the system is sound
  /// as it stands. Else null.
  [[nodiscard]] std::shared_ptr<const SharedFactor> factorOfAll() const;

 private:
  struct LargeSystem {
    std::vector<std::uint32_t> members;
    SharedFactor factor;
    std::vector<double> extraNugget;
    bool supportsDrift;
  };

  void solveInGroups(const Batch& batch, std::span<KrigingSolution> solutions);
  void solveApart(const Batch& batch, std::span<KrigingSolution> solutions);
  void solveSideBySide(const Batch& batch, std::span<KrigingSolution> solutions);
  void solveLarge(const Batch& batch, std::span<KrigingSolution> solutions);
  void factoriseLarge(std::vector<std::uint32_t> members, Monitor& monitor);
  [[nodiscard]] bool probesAreWild(const SharedFactor& factor, const Box& box);
  [[nodiscard]] bool isWild(std::size_t lane) const;
  void honourSample(const Job& job, KrigingSolution& solution) const;

  /// All grades are equal: solved as pure nugget, with no variance.
  bool flat_;
  bool smooth_;
  std::shared_ptr<const KrigingSetup> setup_;
  KrigingEquations equations_;
  bool takesAll_;
  std::shared_ptr<const LargeSystem> large_;
  NeighbourGroups groups_;
  GroupSolver groupSolver_;

  std::vector<Lanes> triangle_;
  std::vector<Lanes> diagonal_;
  std::vector<Lanes> rightHandSide_;
  std::vector<Lanes> solution_;
  std::vector<Lanes> rightHandSides_;
  std::array<KrigingSolution, kBatchSize> solutions_;
};

/// Parabolic at the origin, with next to no nugget or rough structure to steady it.
bool isSmooth(const VariogramModel& model);

/// Refuses, before any work, a search that is sure to make too large a system.
void requireSearchFits(const Samples& samples, const SearchOptions& search);

/// For each job, the rows of a system of `size` samples that its neighbours, which are in rising
/// order, leave out.
std::vector<std::vector<std::size_t>> rowsLeftOut(std::span<const Job> jobs, std::size_t size);

}  // namespace orestat
