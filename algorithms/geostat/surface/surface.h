#pragma once

#include <memory>
#include <optional>
#include <string>

#include "geostat/surface/hinge.h"
#include "geostat/surface/section.h"

namespace orestat {

/// All that defines the middle surface of an orebody, as offsets from a section.
struct SurfaceRecord {
  /// Where a hole shows the surface, in the section's coordinates.
  struct Knot {
    Point3 at;
    /// A standard deviation beyond the usual noise.
    double doubt = 0;
  };

  Section section{};
  /// The one offset of a surface that has no knots.
  double level = 0;
  std::vector<Knot> knots{};
  Bending bending{};
  FaultLines faults{};
  std::optional<Hinge> hinge{};

  [[nodiscard]] bool isCurved() const { return !knots.empty(); }
  /// One line, which `parse` reads back. The knots are rounded to a thousandth of a unit.
  [[nodiscard]] std::string text() const;
  /// Throws an Error if the text is damaged.
  static SurfaceRecord parse(const std::string& text);
};

/// The usual distance between neighbouring places; 0 if they are all one.
double spacingOf(const std::vector<Point>& places);

/// The knots as controls, less the plane, the fold and the throws that fit them best.
class SurfaceTrend {
 public:
  explicit SurfaceTrend(const SurfaceRecord& record);

  [[nodiscard]] const std::vector<Control>& controls() const { return controls_; }
  [[nodiscard]] double spacing() const { return spacing_; }
  [[nodiscard]] std::size_t terms() const { return coefficients_.size(); }
  [[nodiscard]] FaultSide sideOf(Point3 onSection) const;
  [[nodiscard]] double at(const Control& place) const;

 private:
  [[nodiscard]] Point amongFaults(Point3 onSection) const;
  [[nodiscard]] std::vector<double> termsAt(const Control& place) const;

  Section section_;
  bool faultsInPlan_;
  std::optional<Hinge> hinge_;
  double spacing_ = 0;
  Box bounds_;
  FaultBlocks faults_;
  std::vector<std::vector<bool>> blocks_;
  std::vector<double> coefficients_;
  std::vector<Control> controls_;
};

/// An orebody's middle surface. Copies are cheap, and any number of threads may ask of it.
class Surface {
 public:
  /// How a straight piece of a hole passes through the surface.
  struct Passage {
    /// The thickness of the layer that it crosses: square to the section, so that it gives a
    /// volume when multiplied by an area there, and square to the surface.
    double width;
    double trueThickness;
    /// The standard deviation of either, as a share of it, from the doubt about the slope.
    double doubt;
  };

  /// Where a body lies in the world: its walls are at `middle`, plus and minus `across` times half
  /// its width.
  struct Span {
    Point3 middle;
    Point3 across;
  };

  explicit Surface(SurfaceRecord record = {}, const Monitor& monitor = Monitor());

  [[nodiscard]] const SurfaceRecord& record() const;
  [[nodiscard]] const Section& section() const { return record().section; }
  [[nodiscard]] double offsetAt(Point place) const;
  /// How far a point of the world lies from the surface, square to the section.
  [[nodiscard]] double heightOf(Point3 world) const;
  /// The true thickness for each unit of width, at a place on the section.
  [[nodiscard]] double trueShareAt(Point place) const;
  [[nodiscard]] Span spanAt(Point place) const;
  /// The unit vector square to the surface, near a point of the world.
  [[nodiscard]] Point3 normalNear(Point3 world) const;
  [[nodiscard]] Passage passage(Point3 from, Point3 to) const;
  /// For each knot, what the others predict of it.
  [[nodiscard]] const std::vector<SurfacePatch::Miss>& misses() const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace orestat
