#pragma once

#include <vector>

#include "geostat/geometry/polygon.h"
#include "geostat/surface/setting.h"

namespace orestat {

/// An orebody as it is drawn on paper. Its estimate lies on a section that may lean, and whose y is
/// then no elevation, so a steep body is projected onto a vertical plane and a flat one onto the
/// plan.
class BodyView {
 public:
  enum Kind {
    /// East and north.
    kPlan,
    /// The distance along strike, and the elevation.
    kLongSection,
    /// The section's own coordinates, where a fold would hide itself in either of those.
    kUnrolled,
  };

  /// `ground` bounds the body on its section.
  BodyView(Surface surface, const Box& ground);

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] const Surface& surface() const { return surface_; }
  /// Where the middle of the body is drawn, for a place on the section.
  [[nodiscard]] Point operator()(Point place) const;
  /// The same for a point that lies `z` out of the section.
  [[nodiscard]] Point operator()(Point3 onSection) const;
  /// Edges are first cut into pieces of at most `step`, so that they can bend.
  [[nodiscard]] Polygon operator()(const Polygon& polygon, double step) const;

  /// Where a long section's `x` lies in plan.
  [[nodiscard]] Point placeOf(double x) const;
  /// The ground on a long section from `left` to `right`: along the outcrop, or else straight over
  /// the top of the body. It breaks where the ground is not known.
  [[nodiscard]] std::vector<std::vector<Point>> profileOf(const GroundLevel& level, double left,
                                                          double right) const;

 private:
  [[nodiscard]] double groundAt(const GroundLevel& level, double x) const;

  Surface surface_;
  Box ground_;
  Kind kind_ = kPlan;
};

/// A profile with its steps made into slopes.
std::vector<Point> smoothed(std::vector<Point> profile);

}  // namespace orestat
