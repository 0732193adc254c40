#pragma once

#include "geostat/resources/joint_model.h"

namespace orestat {

/// All the decisions for one domain of one group, and what they give the estimators to work with.
struct PartPlan {
  PartSummary summary;
  /// As the deposit model keeps it.
  DepositPart part;
  DomainModel model;
  /// Ordinary kriging of the thickness, where that is simulated beside a grade.
  DomainPlan thicknessKriging{shared({}), {}, nullptr};
  /// The samples within the part's area, whose weights are the ground that each stands for there.
  Samples inArea{};
};

/// The samples are too few to find a variogram, and none was given.
class TooFewSamples : public Error {
 public:
  explicit TooFewSamples(std::size_t samples);

  std::size_t count;
};

/// Some of the samples are in ore, and `area` is the domain's ground. Throws an Error if they
/// cannot be modelled.
PartPlan planPart(ResourceSamples samples, const SampleGroup& group, std::size_t domain,
                  const Polygon& area, const VariableLayout& layout, const ResourceOptions& options,
                  Monitor& monitor);

/// What weakens a part's model.
Findings checkPart(const PartSummary& part);

}  // namespace orestat
