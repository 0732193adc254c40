#pragma once

#include "geostat/mining/lattice.h"

namespace orestat {

/// A valid polygon for each region, in the order of their numbers. An outline has a corner where it
/// turns, and where its neighbour changes, so that neighbours share every corner exactly.
std::vector<Polygon> outlinesOf(const Regions& regions, const Lattice& lattice);

/// The cells of a set, as one polygon of any number of parts.
Polygon outlineOf(const CellSet& set, const Lattice& lattice);

/// The corners at which a ring turns, less those that stand out by no more than the tolerance
/// (Douglas and Peucker). A ring that would vanish is kept whole.
Ring cornersToStake(const Ring& ring, double tolerance);

}  // namespace orestat
