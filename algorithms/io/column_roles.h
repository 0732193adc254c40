#pragma once

#include <optional>
#include <string>
#include <vector>

namespace orestat {

/// What a column of a sample or drillhole table is for.
enum class Role {
  kHole,
  kSample,
  kX,
  kY,
  kZ,
  kLongitude,
  kLatitude,
  kFrom,
  kTo,
  kDepth,
  kAzimuth,
  kDip
};

/// Whether the header is one of the role's usual names, in English or Chinese. Letter case,
/// spaces, punctuation and a unit after the name do not count.
bool hasRole(const std::string& header, Role role);
bool hasAnyRole(const std::string& header);

/// The metres in the unit that ends a header such as "From (ft)" or "depth_m", if one does.
std::optional<double> metresNamedBy(const std::string& header);

/// In lower case, without spaces, punctuation or a bracketed unit.
std::string plainName(const std::string& header);

}  // namespace orestat
