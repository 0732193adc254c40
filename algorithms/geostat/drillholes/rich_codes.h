#pragma once

#include <set>
#include <string>

#include "geostat/drillholes/database.h"

namespace orestat {

/// Logged codes that are not among the ore's, though their first grade is on average as high.
struct RichCodes {
  std::set<std::string> codes;
  /// Their grade x length, as a share of the ore's.
  double metalShare = 0;
};

RichCodes richCodesLeftOut(const DrillDatabase& database, const std::set<std::string>& oreCodes);

}  // namespace orestat
