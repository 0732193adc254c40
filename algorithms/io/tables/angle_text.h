#pragma once

#include <optional>
#include <string_view>

namespace orestat {

/// What an angle measures, which gives its letters their meaning.
enum class Angle {
  /// A longitude or a latitude, where west and south are negative.
  kPlace,
  /// Clockwise from north: also a quadrant bearing such as S45E, or a compass point such as NNE.
  kAzimuth,
  kDip
};

/// The degrees in text such as 135°, 7°30'36"E or 45 15 00 N. Nothing for any other text.
std::optional<double> parseAngle(std::string_view text, Angle kind);

}  // namespace orestat
