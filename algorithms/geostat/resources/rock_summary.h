#pragma once

#include <string>
#include <vector>

#include "geostat/resources/resource_summary.h"
#include "geostat/rocks/contact_analysis.h"
#include "geostat/rocks/rock_families.h"

namespace orestat {

/// The rocks of one part, or the two populations that its grades show.
struct RockSummary {
  struct Family : RockFamily {
    /// Its elements, and its density if that is simulated.
    std::vector<VariableSummary> variables{};
  };

  /// Its rocks' names, as one.
  [[nodiscard]] std::string nameOf(const Family& family) const;

  /// Of all the model's rocks.
  std::vector<std::string> names{};
  /// For populations: the logarithm of how much likelier they are than one. Else no value.
  double evidence = kNoValue;
  /// For each of the part's samples; kNone for a barren hole.
  std::vector<int> ofSamples{};
  /// The largest first.
  std::vector<Family> families{};
  /// Of the main grade.
  std::vector<Contact> contacts{};
};

}  // namespace orestat
