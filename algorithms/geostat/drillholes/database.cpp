#include "geostat/drillholes/database.h"

#include <map>
#include <unordered_map>

#include "geostat/base/folding.h"
#include "geostat/base/text.h"
#include "geostat/drillholes/far_collars.h"
#include "geostat/drillholes/hole_checks.h"

namespace orestat {
namespace {

using RecordsByHole = std::map<std::string, HoleRecords>;

double meanDensityOf(const DrillTables& tables) {
  std::vector<double> densities;
  for (const auto& [name, row] : tables.assays) {
    if (!std::isnan(row.density)) densities.push_back(row.density);
  }
  std::ranges::sort(densities);  // so that the order of the rows cannot change the last bit
  double sum = 0;
  for (const double density : densities) sum += density;
  return densities.empty() ? kNoValue : sum / real(densities.size());
}

/// Moves the intervals out of the tables.
RecordsByHole groupByHole(DrillTables& tables, DrillDatabase& database) {
  RecordsByHole records;
  for (const DrillTables::Collar& collar : tables.collars) {
    if (!collar.hole.empty()) records[collar.hole].collars.push_back(collar);
  }
  std::multimap<std::string, std::string> looseIds;
  for (const auto& [name, own] : records) looseIds.emplace(looseId(name), name);
  std::unordered_map<std::string, HoleRecords*> known;
  const auto recordsOf = [&](const std::string& name) -> HoleRecords& {
    HoleRecords*& found = known[name];
    if (found != nullptr) return *found;
    if (!name.empty() && !records.contains(name) && looseIds.count(looseId(name)) == 1) {
      const std::string& collar = looseIds.find(looseId(name))->second;
      HoleChecker(name, database)
          .note("similar id", kNoValue, kNoValue, i18n("It is taken to be the hole '%1'.", collar));
      return *(found = &records[collar]);
    }
    return *(found = &records[name]);
  };
  for (const auto& [name, station] : tables.surveys) recordsOf(name).stations.push_back(station);
  for (auto& [name, row] : tables.assays) recordsOf(name).assays.push_back(std::move(row));
  for (auto& [name, row] : tables.lithology) recordsOf(name).lithology.push_back(std::move(row));
  return records;
}

/// A far hole may be a real one, unless it lies alone and no deposit could be that wide.
void checkFarCollars(DrillDatabase& database) {
  constexpr double kWidestDeposit = 1e5;
  constexpr double kShortestReach = 100;
  std::vector<Hole>& holes = database.holes;
  if (holes.empty()) return;
  std::vector<Point3> collars;
  std::vector<double> depths;
  for (const Hole& hole : holes) {
    collars.push_back(hole.trace.at(0));
    depths.push_back(hole.depth);
  }
  std::ranges::sort(depths);
  std::vector<bool> leftOut(holes.size(), false);
  for (const FarCollar& collar :
       findFarCollars(collars, std::max(kShortestReach, depths[depths.size() / 2]))) {
    HoleChecker checker(holes[collar.index].name, database);
    leftOut[collar.index] = collar.swapped || (collar.distance > kWidestDeposit && !collar.inGroup);
    checker.note("far collar", 0, 0,
                 collar.swapped ? i18n("Its X and Y seem to be swapped, so the hole is left out.")
                 : leftOut[collar.index]
                     ? i18n("It lies %1 from the others, so the hole is left out.", collar.distance)
                     : i18n("It lies %1 from the others; it is used as it is.", collar.distance));
    if (leftOut[collar.index]) checker.leaveOut(holes[collar.index].intervals);
  }
  std::vector<Hole> kept;
  for (std::size_t h = 0; h < holes.size(); ++h) {
    if (!leftOut[h]) kept.push_back(std::move(holes[h]));
  }
  holes = std::move(kept);
}

}  // namespace

std::string looseId(const std::string& id) {
  std::string key = foldCase(id);
  std::erase(key, ' ');
  if (key.find_first_not_of("0123456789") == std::string::npos)
    key.erase(0, key.find_first_not_of('0'));
  return key;
}

DrillDatabase DrillDatabase::of(DrillTables tables) {
  DrillDatabase database;
  database.meanDensity = meanDensityOf(tables);
  database.metal.resize(tables.assays.empty() ? 0 : tables.assays.front().second.grades.size());
  for (auto& [name, row] : tables.assays) {
    weigh(row, database.meanDensity);
    for (std::size_t g = 0; g < database.metal.size(); ++g)
      database.metal[g].assayed += row.metal(g);
  }
  const bool hasLithology = !tables.lithology.empty();
  for (auto& [name, records] : groupByHole(tables, database)) {
    HoleChecker checker(name, database);
    const bool unlogged = hasLithology && records.lithology.empty();
    std::optional<Hole> hole = checker.check(std::move(records));
    if (!hole) continue;
    if (unlogged && !hole->intervals.empty()) {
      checker.note("no lithology", hole->assaysFrom, hole->assaysTo,
                   i18n("The hole is not in the lithology table, so its core has no code."));
    }
    database.holes.push_back(std::move(*hole));
  }
  checkFarCollars(database);
  return database;
}

}  // namespace orestat
