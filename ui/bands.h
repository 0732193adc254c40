#pragma once

#include <optional>
#include <string>

// What the names of a result's bands mean.
namespace orestat {

/// For people, such as "Chance above 2.5". A name that is not OreStat's own stays as it is.
/// After the band of the likeliest rock, a chance is that of a rock, even if its code is a number.
std::string bandLabel(const std::string& band, bool followsRock = false);
/// Whether it holds the same grade as the estimate does, and so takes the same colours.
bool isGradeBand(const std::string& band);
/// Whether a column only places a block, and is not worth a map.
bool placesBlock(const std::string& column);

/// The cutoff of prob_2_5.
std::optional<double> cutoffOfBand(const std::string& band);
/// The percentage of q95.
std::optional<double> percentOfBand(const std::string& band);

}  // namespace orestat
