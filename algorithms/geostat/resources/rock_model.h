#pragma once

#include <optional>
#include <string>
#include <vector>

#include "geostat/resources/joint_model.h"
#include "geostat/resources/rock_summary.h"

// A part whose grades and density follow its rocks.
namespace orestat {

/// Which rock each sample is in, and which rocks share a model. Without codes there is nothing,
/// unless `mayFindPopulations` and the main grade clearly has two.
std::optional<RockSummary> planRocks(const ResourceSamples& samples, const ResourceOptions& options,
                                     bool mayFindPopulations, Monitor& monitor);

/// Each family is capped by itself, since a rich rock's grades are no outliers of a poor one's.
Samples capByRock(Samples samples, const RockSummary& rocks, const CapOptions& options,
                  Monitor& monitor);

/// A joint model for each family of rocks, and the contacts that choose between them at each point.
/// Its blocks have the layout's variables, and then each rock's values as a deposit model has them.
struct RockModel {
  /// As for a JointModel. It gives the families their variables.
  RockModel(const ResourceSamples& samples, const Samples& otherCapping,
            const VariableLayout& layout, const ResourceOptions& options,
            const std::optional<JointModel::GivenVariogram>& given, const std::string& name,
            RockSummary& rocks, Monitor& monitor);

  /// It starts with the largest family's variables, where the layout puts them.
  DomainModel model;
  /// As PartSummary::variables.
  std::vector<VariableSummary> summaries;
  /// Every draw of every contact's variogram.
  std::vector<VariogramModel> contactModels;
};

}  // namespace orestat
