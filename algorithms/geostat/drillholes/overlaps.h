#pragma once

#include "geostat/drillholes/hole.h"

namespace orestat {

/// Turns one hole's rows into intervals that are in order and do not overlap. Each grade, the
/// density and the domain are judged apart. Where rows overlap, the shortest that has a value gives
/// it, or the first of equally long ones; rows with the same depths give their mean. The order of
/// the rows does not matter.
std::vector<Interval> withoutOverlaps(std::vector<Interval> rows);

/// Splits the assays wherever the log changes, and gives each part the log's domain. Logged core
/// without an assay becomes an interval without grades. Both lists are in order, without overlaps.
std::vector<Interval> mergedByDepth(std::span<const Interval> assays, std::span<const Interval> log,
                                    std::size_t gradeCount);

}  // namespace orestat
