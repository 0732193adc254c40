#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "geostat/resources/simulated_deposit.h"

namespace orestat {

/// Holds the counted blocks against ordinary kriging and the nearest sample, on their way to
/// another sink. It gives them their kriged grade.
class ResourceChecks final : public BlockSink {
 public:
  /// `next` may be null.
  ResourceChecks(SimulatedDeposit& deposit, BlockSink* next);

  void begin(const DepositModel& model, const Cutoffs& cutoffs,
             const std::vector<std::string>& shapes) override;
  void write(const CountedBlock& counted) override;
  /// Once the summary has its count, fills in the rest.
  void finish();

 private:
  void compare(const CountedBlock& block, const DepositBlock& ground);
  /// Of a group, or of the whole.
  void finishTotals(std::optional<std::size_t> group, Reconciliation& totals) const;

  ResourceSummary& summary_;
  const DepositModel& model_;
  const std::vector<PlainEstimates>& plain_;
  BlockMapper next_;
  std::vector<const PartSummary*> parts_;
  std::vector<PolygonLocator> drilledGround_;
  std::optional<Counter> kriged_;
  std::vector<double> tonnesOfParts_;
  /// For each part and each of its samples, what it adds to the nearest-sample estimate.
  std::vector<std::vector<double>> nearestShares_;
};

}  // namespace orestat
