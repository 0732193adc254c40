#pragma once

#include <span>
#include <vector>

#include "geostat/geometry/polygon.h"
#include "geostat/samples/samples.h"

namespace orestat {

/// A block, stood for by points. Blocks of one shape share one Support.
struct Support {
  /// From the block's centre. A single offset makes a point estimate at the centre.
  std::vector<Point> offsets{{0, 0}};
  double shorterSide = 0;

  /// n x n midpoints.
  static Support ofCell(double width, double height, int n);
  /// The midpoints of a lattice over the polygon that lie inside it. The lattice is n x n, and
  /// finer where that leaves too few inside.
  static Support ofPolygon(const Polygon& polygon, Point centre, int n);
  static const Support& ofPoint();

  [[nodiscard]] bool isPoint() const { return offsets.size() == 1; }
};

struct Target {
  Point at;
  const Support* support = &Support::ofPoint();
  int domain = 0;
  /// In cross-validation, the fold that the target may not use.
  int leftOut = kNone;
  /// For whoever made the target: its cell or row.
  std::size_t id = 0;
  /// The external drift variables here.
  std::span<const double> drift{};

  /// Those of its support, in true coordinates.
  [[nodiscard]] std::vector<Point> points() const;
};

}  // namespace orestat
