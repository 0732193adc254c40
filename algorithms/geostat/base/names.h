#pragma once

#include <map>
#include <set>
#include <string>

#include "geostat/base/monitor.h"

// The one way in which the names of groups, domains and rocks match.
namespace orestat {

/// What is left of a name without its letter case, spaces and underscores, a hyphen between
/// letters, or the zeros that pad a whole number. "Main_Lens" is "MAIN LENS", but "RL-10" is not
/// "RL10".
std::string nameKey(std::string_view name);

inline bool sameName(std::string_view a, std::string_view b) { return nameKey(a) == nameKey(b); }

/// For each name, the spelling that stands for all that match it: the first in the set. Warns of
/// those that it joins, as values of `column`.
std::map<std::string, std::string> oneSpellingEach(const std::set<std::string>& names,
                                                   const std::string& column, Monitor& monitor);

}  // namespace orestat
