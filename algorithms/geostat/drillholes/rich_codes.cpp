#include "geostat/drillholes/rich_codes.h"

#include <cmath>
#include <map>

namespace orestat {

RichCodes richCodesLeftOut(const DrillDatabase& database, const std::set<std::string>& oreCodes) {
  // A few rich assays at a contact do not make their rock ore.
  constexpr std::size_t kFewestAssays = 10;
  struct Sums {
    double weight = 0;
    double metal = 0;
    std::size_t assays = 0;
  };
  Sums ore;
  std::map<std::string, Sums> others;
  for (const Hole& hole : database.holes) {
    for (const Interval& one : hole.intervals) {
      if (one.domain.empty() || std::isnan(one.grades.front())) continue;
      Sums& sums = oreCodes.contains(one.domain) ? ore : others[one.domain];
      sums = {sums.weight + one.length() * one.weight, sums.metal + one.metal(0), sums.assays + 1};
    }
  }
  RichCodes rich;
  if (!(ore.metal > 0)) return rich;
  for (const auto& [code, sums] : others) {
    if (sums.assays < kFewestAssays || sums.metal / sums.weight < ore.metal / ore.weight) continue;
    rich.codes.insert(code);
    rich.metalShare += sums.metal / ore.metal;
  }
  return rich;
}

}  // namespace orestat
