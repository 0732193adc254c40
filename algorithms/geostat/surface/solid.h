#pragma once

#include <array>
#include <cstdint>

#include "geostat/geometry/grid.h"
#include "geostat/surface/surface.h"

namespace orestat {

/// A closed mesh of triangles in the world, each anticlockwise when seen from outside.
struct Solid {
  /// A block on the section.
  struct Block {
    Box box;
    /// The body's thickness there, square to the section.
    double width;
    /// The share of the block that counts.
    double fraction = 1;
  };
  using Face = std::array<std::uint32_t, 3>;

  std::vector<Point3> corners;
  /// The two walls, and the rim that joins them. The roof is on the side of positive offsets.
  std::vector<Face> roof;
  std::vector<Face> floor;
  std::vector<Face> rim;

  /// The blocks that mostly count, laid on the surface. Those that share a box add up.
  static Solid of(const std::vector<Block>& blocks, const Surface& surface, const Monitor& monitor);

  [[nodiscard]] double volume() const;
  [[nodiscard]] Box boundsInPlan() const;
};

/// The elevations of a solid's top and base, for each cell of a grid; kNoValue beside it.
struct RoofAndFloor {
  RoofAndFloor(const Solid& solid, const Grid& grid, const Monitor& monitor);

  std::vector<double> roof;
  std::vector<double> floor;
};

}  // namespace orestat
