#pragma once

#include <vector>

#include "geostat/geometry/space.h"

namespace orestat {

/// The sheet on which an orebody is laid flat: a plane, or a bent line extended like a curtain.
/// On a bent section x is the distance along the line, y the height above the plane that the line
/// was drawn on, and z the distance to the line's right.
class Section {
 public:
  /// The plane of a map, whose x, y and z are east, north and up.
  static constexpr Plane kPlan{{}, 0, 180};

  explicit Section(const Plane& plane = kPlan) : plane_(plane) {}
  /// `line` is in the coordinates of `drawnOn`. Throws an Error unless two of its points differ.
  Section(const Plane& drawnOn, std::vector<Point> line);

  [[nodiscard]] bool isBent() const { return !line_.empty(); }
  /// The section itself, or the plane that its line was drawn on.
  [[nodiscard]] const Plane& plane() const { return plane_; }
  [[nodiscard]] const std::vector<Point>& line() const { return line_; }

  [[nodiscard]] Point3 toSection(Point3 world) const;
  [[nodiscard]] Point3 toWorld(Point3 section) const;
  /// The length in the world of a unit of x. It is above 1 on the outside of a bend.
  [[nodiscard]] double stretchAt(Point3 section) const;

 private:
  /// A straight piece of the line, or the arc that rounds one of its corners.
  struct Piece {
    Point start;
    Point along;
    /// Positive where it turns left.
    double curvature;
    double length;
    /// The part of the drawn line that it stands for.
    double firstX;
    double spanX;

    [[nodiscard]] Point directionAt(double distance) const;
    [[nodiscard]] Point at(double distance) const;
    /// Along the whole straight line or circle.
    [[nodiscard]] double distanceNearest(Point point) const;
  };
  [[nodiscard]] const Piece& pieceAt(double x) const;

  Plane plane_;
  std::vector<Point> line_;
  std::vector<Piece> pieces_;
};

}  // namespace orestat
