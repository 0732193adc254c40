#pragma once

#include <optional>
#include <string>
#include <vector>

#include "geostat/counting/expression.h"
#include "geostat/geometry/polygon.h"
#include "geostat/samples/samples.h"

namespace orestat {

/// A polygon that the user drew.
struct DrawnArea {
  Polygon polygon;
  /// The one group that it applies to. Empty: all of them.
  std::string group{};
  /// A shape's name. Shapes of one name are counted together.
  std::string name{};
  /// The class that it gives to the ground inside.
  int resourceClass = kNone;

  [[nodiscard]] bool appliesTo(const std::string& other) const {
    return group.empty() || group == other;
  }
};
using DrawnAreas = std::vector<DrawnArea>;

/// Either of these classifies the blocks: the widest drill spacing of each class, or the tonnes
/// mined in a year.
struct ClassRule {
  std::vector<double> spacings{};
  std::optional<double> production{};

  [[nodiscard]] bool classifies() const { return !spacings.empty() || production; }
};

/// Which of a deposit model's tonnes are counted. Everything is applied in each realisation.
struct Selection {
  /// Rising. Empty: 0 for a value, and otherwise round values across the blocks.
  std::vector<double> cutoffs{};
  /// The one that is quoted. Empty: one of the cutoffs.
  std::optional<double> baseCutoff{};
  /// The factor of each element in an equivalent grade.
  std::vector<double> equivalent{};
  /// Of a tonne. The cutoffs apply to this, else to the equivalent, else to the main grade, else to
  /// the thickness.
  std::optional<Expression> value{};
  std::optional<Expression> condition{};
  /// A body that is thinner is diluted to it, with waste of its own density and of no grade.
  double miningWidth = 0;

  /// With a boundary, only the ground inside it is selected from.
  DrawnAreas boundary{};
  DrawnAreas depletion{};
  /// With shapes, everything inside them is counted, whatever its grade. Ground that several cover
  /// belongs to the first.
  DrawnAreas shapes{};
  /// What the shapes keep to, in words, if that is known.
  std::string shapeRules{};
  /// They are known to share no ground, and to lie wholly in what is left of the model's. That
  /// saves much of the time of counting thousands.
  bool shapesAreSound = false;
  ClassRule classRule{};
  /// They override the rule. Without a rule, the ground outside them is unclassified.
  DrawnAreas classAreas{};

  [[nodiscard]] bool classifies() const { return classRule.classifies() || !classAreas.empty(); }
};

}  // namespace orestat
