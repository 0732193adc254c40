#pragma once

#include <set>

#include "geostat/drillholes/database.h"
#include "processing/inputs/sample_history.h"
#include "processing/samples/table_input.h"

// How `composite` and `intercepts` read their tables.
namespace orestat {

inline constexpr auto kLithology =
    P{P::kTable, "LITHOLOGY", Tr("Lithology"),
      Tr("Hole id, from, to and a code. Its intervals need not be the assays'.")}
        .optional();
inline constexpr auto kLogDomainField =
    P{P::kText, "DOMAIN_FIELD", Tr("Domain column"),
      Tr("A column of the lithology or of the assays, such as the rock type.")}
        .optional();
inline constexpr auto kDensityField =
    P{P::kText, "DENSITY_FIELD", Tr("Density column"),
      Tr("A column of the assays. Grades are then weighted by mass.")}
        .optional()
        .advanced();

/// The tables and their columns, around an algorithm's own parameters.
Parameters drillParameters(const Parameters& own);

/// The words by which a workbook's sheet is taken for this table.
std::vector<std::string> sheetHintsFor(const Parameter& table);

struct Drilling {
  DrillDatabase database;
  /// The grades, with their elements and units. Each has its column's name in the assay table,
  /// except that those after a first grade are called as the user listed them: Pb, for Pb_pct.
  std::vector<SampleHistory::Grade> grades;
  /// The column that gave the domains, and its values. Both are empty if there is none.
  std::string domainColumn;
  std::set<std::string> domains;
  Crs crs;
  std::optional<double> metresPerUnit;
  /// A sentence on what was read.
  std::string source;
  /// False for a desurveyed table, whose holes start at their first rows and not at the ground.
  bool hasCollars = true;
};

/// The grades are `first`, if it is not null, and then those that `listed` names. If that makes
/// none, every column of numbers that has no other role is one.
Drilling readDrilling(Run& run, const Parameter* first, const Parameter& listed);

}  // namespace orestat
