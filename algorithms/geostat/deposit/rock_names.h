#pragma once

#include <string>
#include <vector>

// How outputs name rocks.
namespace orestat {

/// The band or column with the likeliest rock.
inline constexpr auto kRockBand = "rock";
/// The key in an output's metadata for `legendOf`.
inline constexpr auto kRocksKey = "rocks";

/// Numbers in their order, and then words in theirs.
void sortRocks(std::vector<std::string>& names);
/// What stands for each rock in a raster: its own code if all are whole numbers, else 1, 2, 3...
std::vector<double> rockNumbers(const std::vector<std::string>& names);
/// prob_<code> for each, in letters that any format takes. If one would repeat a name in `taken`,
/// as a code does that equals a cutoff, all are prob_rock_<code>.
std::vector<std::string> rockBands(const std::vector<std::string>& names,
                                   const std::vector<std::string>& taken = {});

/// The codes in the names of those bands, which follow the band of the likeliest rock.
std::vector<std::string> rocksAmong(const std::vector<std::string>& bands);
/// Such as "1 = FR, 2 = OX". Empty where the numbers are the codes themselves.
std::string legendOf(const std::vector<std::string>& names);

}  // namespace orestat
