#pragma once

#include <deque>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "geostat/counting/block_sink.h"
#include "geostat/resources/group_estimate.h"

namespace orestat {

/// Reads the realisations of the groups' blocks, sums them into tables and checks, and hands each
/// block to the sink.
class BlockCount {
 public:
  /// Chooses the cutoffs from the simulated blocks, unless they are given.
  BlockCount(std::deque<GroupEstimate>& groups, const Grid& grid, const VariableLayout& layout,
             const ResourceOptions& options, Monitor& monitor);

  /// Fills in all of the summary that the blocks decide.
  void run(BlockSink& sink, ResourceSummary& summary, Monitor& monitor);

 private:
  /// One block in every realisation.
  struct Values {
    std::vector<double> tonnes;
    std::vector<double> volumePerTonne;
    std::vector<double> equivalent;
    std::span<const double> thickness;
    RealisedBlock realised;
  };

  /// `all` holds each variable's realisations in turn. `grade` stands in for the first element.
  void load(std::span<const double> all, double tonnesFactor, std::optional<std::size_t> grade,
            Values& values) const;
  [[nodiscard]] Distribution sampleOfBlocks() const;
  [[nodiscard]] std::vector<double> chooseCutoffs(Monitor& monitor) const;
  [[nodiscard]] Scope scopeOf(const GroupSummary& group, std::size_t domain,
                              int resourceClass) const;
  void describe(const Values& values, const GroupEstimate::PlainEstimates& plain, bool isKriged,
                ResourceBlock& block) const;
  void count(GroupEstimate& group, std::size_t index, std::span<const double> all,
             ResourceBlock& block, ResourceSummary& summary);
  void compare(const ResourceBlock& block, const GroupEstimate::PlainEstimates& plain,
               ResourceSummary& summary);
  void compareFurtherElements(Reconciliation& totals) const;
  void finish(ResourceSummary& summary);

  std::deque<GroupEstimate>& groups_;
  Grid grid_;
  const VariableLayout& layout_;
  const ResourceOptions& options_;
  std::size_t realisations_;
  Distribution grades_;
  std::vector<double> cutoffs_;
  StatementSums statement_;
  GradeTonnage otherCapping_;
  GradeTonnage everything_;
  GradeTonnage simulatedCurve_;
  GradeTonnage krigedCurve_;
  /// What each sample adds to the nearest-sample estimate.
  std::map<const Sample*, double> nearestShares_;
  std::map<const PartSummary*, double> tonnesOfParts_;
  Values values_;
};

}  // namespace orestat
