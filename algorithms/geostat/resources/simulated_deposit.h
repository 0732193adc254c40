#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "geostat/resources/resource_options.h"
#include "geostat/resources/resource_summary.h"

namespace orestat {

/// What ordinary kriging and the nearest sample say of a block. No value where there is none.
struct PlainEstimates {
  double krigedGrade = kNoValue;
  double krigedThickness = kNoValue;
  /// Of the grade, or of the thickness if there is no grade.
  double krigingVariance = kNoValue;
  /// Among its part's samples.
  std::uint32_t nearest = 0;
  /// The share of a bed's thickness that the ground has left.
  double shareBuried = 1;
};

/// A deposit model as it was made, before anything is counted.
struct SimulatedDeposit {
  /// With the model, and all that the samples alone decide.
  ResourceSummary summary;
  /// For each of the model's blocks.
  std::vector<PlainEstimates> plain{};
  /// The same blocks with the capping reversed. Null if that is not wanted or changes nothing.
  std::shared_ptr<RealisationStore> otherCapping{};
};

/// The model's variables, groups and domains, with no parts or blocks yet.
DepositModel emptyModel(const std::vector<SampleGroup>& groups, const ResourceOptions& options);
/// The same with its parts, and without the work of estimating any block.
DepositModel plannedModel(const std::vector<SampleGroup>& groups, const ResourceOptions& options,
                          Monitor& monitor);

/// Plans, kriges and simulates each group in turn. The realisations wait in scratch files, and lack
/// the further variables until `placeDeposit` adds them. Throws an Error if no block can be
/// estimated.
SimulatedDeposit simulateDeposit(const std::vector<SampleGroup>& groups,
                                 const ResourceOptions& options, Monitor& monitor);

}  // namespace orestat
