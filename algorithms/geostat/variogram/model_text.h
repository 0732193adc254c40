#pragma once

#include <map>
#include <string>
#include <string_view>

#include "geostat/variogram/model.h"

// The text of a model, such as: nugget(0.1) + spherical(sill=0.6, range=150, minor=50, azimuth=166)
// Users store it, so whatever parses today must always parse the same.
namespace orestat {

/// Errors name the column and what was expected.
VariogramModel parseModel(std::string_view text);
/// Parsing this gives the same model, to the bit.
std::string printModel(const VariogramModel& model);

/// All that a MODEL parameter can hold: for each domain, a list of models split by `;`.
/// The list under the empty name serves the domains that have none.
///
///     nugget(1) + spherical(2, 30)
///     domain "oxide": nugget(3) + spherical(4, 50)
using ModelBook = std::map<std::string, std::vector<VariogramModel>>;

/// Empty for blank text.
ModelBook parseModelBook(std::string_view text);
std::string printModelBook(const ModelBook& book);

/// A model file: a comment on what the model describes, and a structure on each line.
std::string modelFileText(const VariogramModel& model, std::string subject);

/// The shape with this name, in any letter case.
Shape parseShape(std::string_view name);

}  // namespace orestat
