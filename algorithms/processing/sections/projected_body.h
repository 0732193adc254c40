#pragma once

#include <map>

#include "processing/sections/intercept_rows.h"

namespace orestat {

/// Throws an Error if the vertex has no elevation.
Point3 inSpace(const Vertex& vertex, const Layer& layer);

struct SectionChoice {
  Section section;
  /// It was only fitted to the points, so it may give way to a plane that shows a fold better.
  bool mayTurn = false;
};

struct LayingRules {
  FaultLines faults;
  bool mayCurve;
  /// What lies farther from the section is left out.
  double reach;
  bool namesFarPoints;
  /// The mining width that the intercepts were given.
  double minThickness;
};

/// One body's features, its surface, and what that makes of their thicknesses.
class ProjectedBody {
 public:
  /// `rows` is empty unless the features are intercepts.
  ProjectedBody(std::string name, std::optional<InterceptRows> rows)
      : name_(std::move(name)), rows_(std::move(rows)) {}

  /// `label` names a point in warnings; it is empty for other shapes.
  void add(const Feature& feature, const Layer& layer, const std::string& label);
  /// After the last feature.
  void finish();

  [[nodiscard]] const std::string& name() const { return name_; }
  /// The vertices that show its attitude, in an order that does not follow the rows'.
  [[nodiscard]] const std::vector<Point3>& points() const { return points_; }
  [[nodiscard]] const std::optional<Plane>& fitted() const { return fitted_; }

  /// Fits the surface, measures the intercepts, and logs what they show.
  void layOn(const SectionChoice& choice, const LayingRules& laying, Monitor& monitor);

  [[nodiscard]] const Surface& surface() const { return fit_.surface; }
  /// Whether the thicknesses are now square to the section.
  [[nodiscard]] bool converts() const { return converts_; }
  /// Sentences for the samples' history.
  [[nodiscard]] const std::vector<std::string>& rules() const { return rules_; }
  /// The feature with its thickness brought up to date, and its true thickness.
  [[nodiscard]] std::pair<Feature, double> measured(const Feature& feature) const;

 private:
  struct Hole {
    std::int64_t id;
    std::string label;
    Pierce pierce;
    bool isDiluted = false;
  };
  struct Measure {
    Width width;
    double dilution = 1;
  };

  [[nodiscard]] std::vector<Pierce> pierces() const;
  [[nodiscard]] bool runsAlong(const Section& section) const;
  void fitShape(const SectionChoice& choice, const LayingRules& laying, Monitor& monitor);
  void nameStrays(Monitor& monitor) const;
  void measure(Monitor& monitor);
  void reportShape(Monitor& monitor);
  void keepMiningWidth(double least, Monitor& monitor);

  std::string name_;
  std::optional<InterceptRows> rows_;
  std::vector<Point3> points_;
  std::vector<Point3> barren_;
  std::optional<Plane> fitted_;
  /// The plane that the thicknesses came square to, if any.
  std::optional<Plane> attitude_;
  /// The points in ore; once it is laid, those within the corridor.
  std::vector<Hole> holes_;
  SurfaceFit fit_{Surface()};
  bool converts_ = false;
  double shapeDoubt_ = 0;
  std::map<std::int64_t, Measure> measures_;
  std::vector<std::string> rules_;
};

/// A layer's features, by the column `body` if they are intercepts, and else all as one.
class ProjectedBodies {
 public:
  ProjectedBodies(const Layer& layer, const Frame& frame, const SampleHistory& history,
                  const Monitor& monitor);

  [[nodiscard]] bool areIntercepts() const { return areIntercepts_; }
  [[nodiscard]] const ProjectedBody& of(const Feature& feature) const;
  /// As `intercepts` records it.
  [[nodiscard]] std::string fingerprint() const;

  /// There is at least one.
  std::vector<ProjectedBody> all;

 private:
  [[nodiscard]] std::string nameOf(const Feature& feature) const;

  bool areIntercepts_ = false;
  std::optional<std::size_t> column_;
};

}  // namespace orestat
