#pragma once

#include "geostat/resources/grade_tonnage.h"
#include "geostat/resources/units.h"
#include "ui/report/report.h"

namespace orestat {

/// Resources under a name: a domain's, or a method's.
struct NamedResources {
  std::string name;
  std::vector<Resource> rows;
};

/// With a column for the names if there are several; `withSpread` adds P10 and P90.
TextTable resourceTable(const std::vector<NamedResources>& parts, const std::string& nameHeading,
                        const Units& units, bool withSpread);

/// Tonnes, grade and metal against the cutoff. The first curve carries its P10-P90 band.
void addResourceCurves(Report& report, const std::vector<NamedResources>& curves,
                       const Units& units);

/// One sentence.
std::string describeResource(const Resource& resource, const Units& units, bool withSpread);

}  // namespace orestat
