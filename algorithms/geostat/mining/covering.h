#pragma once

#include "geostat/mining/cells.h"

namespace orestat {

/// Rectangles of one size, and the places where they may stand.
struct Rectangles {
  CellSize size;
  /// The top left cells that are allowed.
  CellSet corners;

  /// The top left cells of the allowed rectangles that lie wholly in the set.
  [[nodiscard]] CellSet cornersIn(const CellSet& set) const;
  /// The cells of those rectangles: the set's opening.
  [[nodiscard]] CellSet within(const CellSet& set) const;
  /// The cells that any allowed rectangle covers.
  [[nodiscard]] CellSet reach() const { return coveredFrom(corners, size); }
};

/// The integer programme behind mineable shapes: take the cells of greatest value, so that what is
/// taken is a union of one kind of rectangle, and what is left is a union of another. Taking
/// nothing must be allowed.
struct Covering {
  Cells<double> values;
  Rectangles taken;
  Rectangles left;
  /// The cells that must lie in a rectangle of one kind or the other. Any other may be left alone.
  CellSet needsCover;

  [[nodiscard]] bool allows(const CellSet& selection) const;
  /// Of two selections that keep the rules, takes the better one in each place where they differ.
  /// The result keeps the rules too, and is at least as good as both.
  [[nodiscard]] CellSet betterOf(CellSet first, const CellSet& second) const;
};

}  // namespace orestat
