#include "geostat/resources/estimate_resource.h"

#include <utility>

#include "geostat/resources/placed_deposit.h"
#include "geostat/resources/resource_checks.h"

namespace orestat {
namespace {

std::vector<Resource> countOtherCapping(const SimulatedDeposit& deposit, Selection selection,
                                        Monitor& monitor) {
  DepositModel model = deposit.summary.model;
  model.store = deposit.otherCapping;
  selection.cutoffs = deposit.summary.count.cutoffs.listed;
  selection.classRule = {};
  return count(model, selection, monitor).statement.total();
}

}  // namespace

ResourceSummary estimateResource(const std::vector<SampleGroup>& groups,
                                 const ResourceOptions& options, const Selection& selection,
                                 BlockSink* blocks, Monitor& monitor) {
  requireSound(selection, emptyModel(groups, options));
  Stage simulating(monitor, 0, 0.85);
  SimulatedDeposit deposit = simulateDeposit(groups, options, simulating);
  placeDeposit(deposit, options, simulating);

  Stage counting(monitor, 0.85, 0.97);
  ResourceChecks checks(deposit, blocks);
  deposit.summary.count = count(deposit.summary.model, selection, counting, {&checks, true});
  checks.finish();
  Stage comparing(monitor, 0.97, 1);
  if (deposit.otherCapping)
    deposit.summary.otherCapping = countOtherCapping(deposit, selection, comparing);
  return std::move(deposit.summary);
}

}  // namespace orestat
