#pragma once

#include "geostat/drillholes/hole.h"
#include "processing/samples/drill_columns.h"

// The lengths of core in a table of assays or of lithology.
namespace orestat {

inline constexpr auto kFromField = columnNamed("FROM_FIELD", Tr("From column"));
inline constexpr auto kToField = columnNamed("TO_FIELD", Tr("To column"));

/// The columns to find: from and to; from and a length; or, with `mayBeLog`, the one depth of a
/// probe's log. From and to if the table shows none of these.
std::vector<DrillColumns::Need> intervalNeeds(const Run& run, const Table& table, bool mayBeLog);
/// Whether the table has any of those.
bool hasIntervals(const Run& run, const Table& table);

/// Each row's hole and depths. A reading of a log reaches halfway to its neighbours.
std::vector<std::pair<std::string, Interval>> readIntervals(Run& run, const DrillColumns& source);

}  // namespace orestat
