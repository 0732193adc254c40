#pragma once

#include "geostat/mining/lattice.h"
#include "geostat/mining/shape_rules.h"

namespace orestat {

/// The rules in whole steps of a lattice. Least sizes are rounded up, and greatest ones down.
struct Steps {
  /// Throws an Error if the rules contradict each other or do not suit the blocks.
  Steps(const ShapeRules& asked, const Grid& blocks);

  [[nodiscard]] Lattice latticeOver(const Polygon& ground) const;
  /// For each row of the lattice, how many levels lie above it.
  [[nodiscard]] std::vector<std::size_t> levelsAbove(const Lattice& lattice) const;
  /// The same for each column and the cuts to its left.
  [[nodiscard]] std::vector<std::size_t> cutsBefore(const Lattice& lattice) const;
  /// The elevation of the highest level at or below a place; kNoValue if there is none.
  [[nodiscard]] double levelUnder(Point place) const;

  /// The rules as they are kept, after rounding. Its levels rise.
  ShapeRules rules;
  /// Across the azimuth, and along it.
  Point step;
  CellSize least;
  CellSize pillar;

 private:
  void chooseStep(Point cell);
  void placeLevels();
  /// How many cells of a lattice lie beyond the ground, for pillars to stand on.
  [[nodiscard]] CellSize margin() const { return pillar.cells() > 1 ? pillar : CellSize{0, 0}; }

  Point anchor_;
};

}  // namespace orestat
