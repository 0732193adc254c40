#pragma once

#include <optional>
#include <string>

#include "geostat/drillholes/trace.h"

namespace orestat {

/// Depths closer than this meet; exports in single precision differ by less.
inline constexpr double kTouching = 1e-4;

struct Interval {
  double from = 0;
  double to = 0;
  /// kNoValue where one was not assayed.
  std::vector<double> grades{};
  double density = 1;
  std::string domain{};

  [[nodiscard]] bool isAssayed() const {
    return std::ranges::any_of(grades, [](double grade) { return !std::isnan(grade); });
  }
  [[nodiscard]] double length() const { return to - from; }
  [[nodiscard]] double lengthWithin(double start, double end) const {
    return std::max(0.0, std::min(to, end) - std::max(from, start));
  }
};

/// The three tables as they were read. Any number may be kNoValue.
struct DrillTables {
  struct Collar {
    std::string hole;
    Point3 at;
    /// Where the collar table has one.
    std::optional<Station> direction{};
  };
  std::vector<Collar> collars;
  std::vector<std::pair<std::string, Station>> surveys;
  std::vector<std::pair<std::string, Interval>> assays;
};

struct Hole {
  std::string name;
  Trace trace;
  /// In order, and never overlapping.
  std::vector<Interval> intervals;
};

struct Problem {
  /// A fixed English word or two, for filters and scripts.
  std::string kind;
  std::string hole;
  double from;
  double to;
  /// What was done about it.
  std::string action;
};

struct DrillDatabase {
  /// In the order of their names.
  std::vector<Hole> holes;
  std::vector<Problem> problems;

  /// Joins the tables, whose dips are positive downwards, and lists all that is wrong with them.
  static DrillDatabase of(const DrillTables& tables);
};

}  // namespace orestat
