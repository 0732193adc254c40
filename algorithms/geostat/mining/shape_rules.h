#pragma once

#include <optional>
#include <vector>

namespace orestat {

/// How a section's y gives the elevation. On a plan the two are taken to be the same.
struct Elevations {
  double atOrigin = 0;
  double perUnit = 1;

  [[nodiscard]] double of(double y) const { return atOrigin + perUnit * y; }
  [[nodiscard]] double yOf(double elevation) const { return (elevation - atOrigin) / perUnit; }
};

/// What can be mined. Lengths are in the units of the coordinates.
struct ShapeRules {
  /// Every part of a shape holds a rectangle of this size. Its height runs along the azimuth.
  double width = 0;
  double height = 0;
  double azimuth = 0;
  /// Every part of the waste between shapes holds a square of this side.
  double pillar = 0;
  /// Corners lie on a lattice of this spacing. Empty: one that suits the blocks and the sizes.
  std::optional<double> step{};

  /// Elevations at which stopes are cut. With a spacing, the first is repeated up and down.
  std::vector<double> levels{};
  std::optional<double> levelSpacing{};
  Elevations elevations{};
  std::optional<double> stopeLength{};

  /// Whether a shape may overhang the model's edge or mined ground by less than a step, and is then
  /// trimmed to it.
  bool reachesEdge = false;

  [[nodiscard]] bool hasLevels() const { return !levels.empty() || levelSpacing; }
  /// The least difference of elevation between two levels; nothing for fewer than two.
  [[nodiscard]] std::optional<double> closestLevels() const {
    std::optional<double> closest = levelSpacing;
    for (const double lower : levels) {
      for (const double upper : levels) {
        if (upper > lower && (!closest || upper - lower < *closest)) closest = upper - lower;
      }
    }
    return closest;
  }
};

}  // namespace orestat
