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
  kDip,
  /// The hole's whole length, in a collar table.
  kHoleDepth,
  kRock,
  /// Of a sample.
  kLength
};

/// Whether the header is one of the role's usual names, in English, Chinese, Spanish, Portuguese,
/// French or Russian. Letter case, accents, punctuation and a unit do not count, except that a
/// column with a grade's unit has no role.
bool hasRole(const std::string& header, Role role);
/// Any role that identifies or places a sample.
bool hasAnyRole(const std::string& header);

/// Whether the header could serve the role if no column has a usual name: it holds such a name
/// inside a longer one, as MGA94_51_Easting does, or is one that has other meanings too, as N is.
bool suggestsRole(const std::string& header, Role role);

/// Whether the header says easting or northing in so many words, where X and Y could be either.
bool namesItsDirection(const std::string& header);

/// The metres in the unit that a header such as "From (ft)" or "depth_m" names, if it names one.
std::optional<double> metresNamedBy(const std::string& header);

/// In lower case, without accents, spaces, punctuation or a bracketed unit.
std::string plainName(const std::string& header);

}  // namespace orestat
