#pragma once

#include <vector>

#include "geostat/samples/samples.h"

namespace orestat {

/// A rock with fewer assays has no model of its own.
inline constexpr std::size_t kFewestInRock = 6;

/// Rocks that share one model of their grades and density.
struct RockFamily {
  /// Rising.
  std::vector<int> rocks;
  /// Those of them that joined for want of samples. The rest show no real difference.
  std::vector<int> tooFew{};
};

/// Joins rocks that have few samples to the most alike, and then those between which no variable
/// steps or changes its roughness. Each of `variables` has a value for each sample, or no value.
/// The first is the main one. Rocks that do not occur are in no family. The largest family comes
/// first.
std::vector<RockFamily> findFamilies(const Samples& samples, const std::vector<int>& rocks,
                                     const std::vector<std::vector<double>>& variables,
                                     const Monitor& monitor);

/// Gives each sample in ore that has no rock that of the holes around it, favouring those whose
/// grades are like its own. Some sample has a rock.
void fillRocks(const Samples& samples, std::vector<int>& rocks, const Monitor& monitor);

}  // namespace orestat
