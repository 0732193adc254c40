#pragma once

#include "processing/samples/drill_collars.h"

// Assays that carry their own coordinates, so that COLLARS may be left out.
namespace orestat {

/// Finds the columns of a sample's middle, or of its two ends, where a table has several for an
/// axis.
std::vector<std::size_t> columnsOfSample(const Table& table, Role axis);

/// Reads the assays' intervals, and the collars and surveys that they imply, into `tables`. Each
/// row holds its sample's middle, its two ends, or its hole's collar. `surveys` may be null.
void readPlacedAssays(Run& run, const DrillColumns& assays, const DrillColumns* surveys,
                      const Site& site, DrillTables& tables);

}  // namespace orestat
