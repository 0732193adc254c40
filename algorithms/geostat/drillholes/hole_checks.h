#pragma once

#include "geostat/drillholes/database.h"

namespace orestat {

/// One hole's rows from each table.
struct HoleRecords {
  std::vector<DrillTables::Collar> collars;
  std::vector<Station> stations;
  std::vector<Interval> assays;
  std::vector<Interval> lithology;
  /// Other holes have directions, so the lack of one is a problem and not a sign of vertical holes.
  bool needsSurvey = false;
};

/// Builds one hole of a database, and adds its problems and its lost metal to that database.
class HoleChecker {
 public:
  HoleChecker(const std::string& name, DrillDatabase& database)
      : name_(name), database_(database) {}

  /// Nothing if the hole has no usable collar.
  std::optional<Hole> check(HoleRecords records);
  void note(const char* kind, double from, double to, std::string action);
  /// Counts the rows' metal as lost to a fault.
  void leaveOut(std::span<const Interval> rows);

 private:
  bool hasOneCollar(const HoleRecords& records);
  std::vector<Station> usableStations(std::vector<Station> stations);
  std::vector<Station> withCollarsDirection(const HoleRecords& records);
  /// Nothing if the hole has angles, and none of them can be used.
  std::optional<std::vector<Station>> surveyOf(const HoleRecords& records);
  void dropImpossible(std::vector<Interval>& rows, const char* reversed, const char* bad);
  void cutAtEnd(std::vector<Interval>& rows, double depth);
  void noteGapsAndOverlaps(std::span<const Interval> assays);
  std::vector<Interval> usableAssays(std::vector<Interval> rows, double depth);
  std::vector<Interval> usableLog(std::vector<Interval> rows, double depth);

  const std::string& name_;
  DrillDatabase& database_;
};

/// Gives each interval its weight, from its own density or else from `meanDensity`.
void weigh(Interval& interval, double meanDensity);

}  // namespace orestat
