#pragma once

#include <string>
#include <vector>

#include "processing/inputs/study.h"

namespace orestat {

inline constexpr auto kRockField = P{P::kField, "ROCK_FIELD", Tr("Each sample's rock"),
                                     Tr("A code such as a lithology, a weathering zone or a "
                                        "facies. Each realisation draws its own "
                                        "contacts, and each rock has its own grades and density.")}
                                       .of("INPUT");

struct RockCodes {
  /// Numbers in their order, and then words in theirs. The rarest may be joined as the last.
  std::vector<std::string> names{};
  /// For each of the study's samples; kNone where it is blank, or the hole is barren.
  std::vector<int> ofSamples{};
  std::size_t blanks = 0;
};

/// Reads ROCK_FIELD, and logs it. Rows at one place take their commonest rock, and of samples that
/// share a place only the first has it. Throws an Error if no sample has a rock, or the codes are
/// too many to be rocks.
RockCodes readRocks(Run& run, const Study& study);

/// Says which rock each number of a raster stands for: in the log, and in the metadata of the
/// outputs that are opened next.
void explainRockBand(const std::vector<std::string>& names, Run& run);

}  // namespace orestat
