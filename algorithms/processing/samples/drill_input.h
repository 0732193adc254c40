#pragma once

#include "geostat/drillholes/database.h"
#include "processing/samples/table_input.h"

// What `composite` and `intercepts` share.
namespace orestat {

inline constexpr auto kLogDomainField = P{P::kText, "DOMAIN_FIELD", Tr("Domain column"),
                                          Tr("A column of the assays, such as the rock type.")}
                                            .optional();
inline constexpr auto kDensityField =
    P{P::kText, "DENSITY_FIELD", Tr("Density column"),
      Tr("A column of the assays. Grades are then weighted by mass.")}
        .optional()
        .advanced();
inline constexpr Result kProblems{"PROBLEMS", Tr("Problems found")};

/// The tables and their columns, around an algorithm's own parameters and its main output.
Parameters drillParameters(const Parameters& own, const Parameter& output);

struct Drilling {
  DrillDatabase database;
  std::vector<std::string> grades;
  /// For each grade, the sum of grade x length (x density) in the assay table as it came.
  std::vector<double> metal;
  Crs crs;
};

/// With no `grades`, every column of numbers that has no other role is one.
Drilling readDrilling(Run& run, const std::vector<std::string>& grades, const char* gradeParameter);

/// Lists every problem in the log and in OUTPUT_PROBLEMS.
void reportProblems(Run& run, const std::vector<Problem>& problems);

}  // namespace orestat
