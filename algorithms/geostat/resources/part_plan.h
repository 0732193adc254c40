#pragma once

#include <optional>
#include <string>

#include "geostat/resources/variable_chain.h"

namespace orestat {

/// All the decisions for one domain of one group, and what they give the estimators to work with.
class PartPlan {
 public:
  /// `area` is the domain's ground. Throws an Error if the samples cannot be modelled.
  PartPlan(ResourceSamples samples, const Scope& scope, const Polygon& area, const Grid& grid,
           const VariableLayout& layout, const ResourceOptions& options, Monitor& monitor);

  PartSummary summary;
  DomainModel model;
  /// Ordinary kriging. The first has no estimator without an element, and the second none unless
  /// the thickness is simulated.
  DomainPlan gradeKriging{shared({}), {}, nullptr};
  DomainPlan thicknessKriging{shared({}), {}, nullptr};
  /// The samples within `area`, whose weights are the ground that each stands for there.
  Samples inArea;

 private:
  void decluster(const Samples& samples, const Polygon& area, Monitor& monitor);
  void cap(Monitor& monitor);
  [[nodiscard]] std::optional<VariogramModel> givenModel(const ModelBook& book,
                                                         const char* parameter) const;
  [[nodiscard]] std::optional<VariableChain::GivenVariogram> givenVariogram(const Samples& values,
                                                                            Monitor& monitor) const;
  [[nodiscard]] VariogramModel fittedModel(const Samples& values, const VariableSummary& simulated,
                                           Monitor& monitor) const;
  void chooseSearch(const SharedSamples& samples, const Polygon& area, const Grid& grid,
                    Monitor& monitor);

  const ResourceOptions& options_;
};

/// The samples with their thicknesses for values.
Samples thicknessesOf(Samples samples);

}  // namespace orestat
