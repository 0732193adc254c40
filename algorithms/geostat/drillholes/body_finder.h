#pragma once

#include <map>

#include "geostat/drillholes/orebody.h"
#include "geostat/drillholes/unseen_core.h"

namespace orestat {

/// Finds one body's intercepts. True thicknesses need the body's dip at each hole, and the dip
/// needs the intercepts, so it picks them, fits their surface, and picks again.
class BodyFinder {
 public:
  /// `rules` are the options' own, with this body's codes. All must outlive the finder.
  BodyFinder(const DrillDatabase& database, const InterceptOptions& rules,
             const OrebodyOptions& options, const Monitor& monitor);

  /// Without its name.
  Orebody body;
  /// Hole by hole, before any two are joined.
  std::vector<Orebody::Sample> picked;
  std::vector<Problem> problems;

 private:
  [[nodiscard]] const Hole& holeAt(std::size_t index) const;
  [[nodiscard]] std::vector<Pierce> pierces() const;
  [[nodiscard]] InterceptOptions rulesAt(std::size_t sample) const;
  void chooseSection();
  void pickAgain();
  void fitShape();
  void diluteThin();
  void listDoubts();
  void addBarrenHoles();

  const DrillDatabase& database_;
  const InterceptOptions& rules_;
  const OrebodyOptions& options_;
  const Monitor& monitor_;
  std::map<std::size_t, MendedHole> mended_;
  /// The section that the surface is fitted on, even where the holes give none to offer the user.
  Section working_;
  bool mayTurnSection_ = false;
  SurfaceFit fit_{Surface()};
  /// For each of `picked`: the unit vector square to the body, and the hole's lesser lenses.
  std::vector<Point3> normals_;
  std::vector<std::vector<Intercept>> others_;
};

}  // namespace orestat
