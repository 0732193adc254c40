#pragma once

#include "processing/framework/run.h"

namespace orestat {

/// What a dialog lists for a parameter that names a column, a band or a code.
struct Offer {
  std::vector<std::string> items;
  /// What the algorithm takes if the parameter stays empty.
  std::string automatic{};
  /// A likely value for a parameter that may not stay empty.
  std::string suggested{};
};

enum class Listing { kNone, kOne, kSeveral };

Listing listingOf(const Algorithm& algorithm, std::string_view parameter);
/// The parameters whose values decide the offers.
Parameters sourcesOfOffers(const Algorithm& algorithm);
/// By parameter, from the tables that the run holds. One that cannot be read offers nothing.
std::map<std::string, Offer> offersFor(const Algorithm& algorithm, Run& run);

/// The field of a point layer that is most likely its grade; empty if none could be.
std::string likelyGradeOf(const Layer& samples);

/// The unit that a field of INPUT or INPUT_BLOCKS, or the estimate of INPUT_RASTER, names or
/// records. Empty if it has none.
std::string unitOfGrade(const Inputs& inputs, const std::string& field);

/// For each of the algorithm's tables, the layer whose name says that it is that table. All are of
/// one database, as "lens_collars" and "lens_assays" are: that of `current` if it is of one.
std::map<std::string, std::string> tablesByName(const Algorithm& algorithm,
                                                const std::vector<std::string>& layers,
                                                const std::string& current);

}  // namespace orestat
