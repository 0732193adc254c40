#pragma once

#include "geostat/base/monitor.h"
#include "geostat/drillholes/database.h"
#include "geostat/drillholes/intercepts.h"

namespace orestat {

enum class BarrenHoles { kKeep, kLeaveOut };

struct OrebodyOptions {
  InterceptOptions intercepts{};
  BarrenHoles barren = BarrenHoles::kKeep;
  /// Whether a hole is barren if it crosses the orebody where it was neither assayed nor logged.
  bool unsampledIsBarren = false;
  /// For the problems' texts.
  std::vector<std::string> gradeNames{};
};

/// What the holes of a database show of one vein or bed.
struct Orebody {
  /// One hole's intercept. A barren hole's has no length, no thickness and no grades.
  struct Sample {
    /// Its index in the database.
    std::size_t hole;
    Intercept intercept;
    Point3 at;
    /// The unit vector down the hole.
    Point3 direction;

    [[nodiscard]] bool isBarren() const { return intercept.length == 0; }
  };

  /// In the order of the holes; empty if no hole has ore.
  std::vector<Sample> samples;
  /// The database's, then those of the intercepts.
  std::vector<Problem> problems;
  std::vector<MetalAccount> metal;
  /// Fitted to the intercepts of ore, unless they lie on a line.
  std::optional<Plane> plane;

  /// Finds each hole's intercept. A hole without ore is barren where it crosses the surface through
  /// the other holes' intercepts; one that does not reach that surface is a problem instead.
  static Orebody of(const DrillDatabase& database, const OrebodyOptions& options,
                    const Monitor& monitor);
};

}  // namespace orestat
