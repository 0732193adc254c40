#pragma once

#include <optional>
#include <string>
#include <vector>

#include "geostat/geometry/space.h"
#include "io/metadata.h"
#include "ui/report/earlier_step.h"

namespace orestat {

class Layer;
class Run;

/// What the steps that made a layer knew. It travels in GeoPackages and temporary layers, so that
/// a later step need not ask again and the last report can tell where its samples came from.
struct SampleHistory {
  struct Grade {
    /// In the layer, such as "grade".
    std::string column;
    /// Such as "Zn".
    std::string element;
    /// "%", "g/t", "ppm", "ppb" or "oz/t"; empty when it is not known.
    std::string unit{};
  };
  using Step = EarlierStep;
  struct Body {
    /// Empty for the only one.
    std::string name;
    /// As SurfaceRecord::text gives it. In the world it is only the default for the body's section.
    std::string surface{};
  };

  std::vector<Grade> grades{};
  /// The metres in the unit of the coordinates and the thickness.
  std::optional<double> metresPerUnit{};
  /// The plane of the section that the layer lies on. Nothing for a layer in the world.
  std::optional<Plane> section{};
  /// The default for the intercepts' section: the attitude that was given, or else a fitted plane.
  std::optional<Plane> orebody{};
  /// The WKT of the CRS that a section came from.
  std::string worldCrs{};
  /// False where the column `thickness` holds lengths down the hole. Nothing without that column.
  std::optional<bool> trueThickness{};
  /// The earliest first.
  std::vector<Step> steps{};
  std::vector<Body> bodies{};
  /// Of the intercepts as they were written, to tell whether some have been filtered out since.
  std::string fingerprint{};
  /// The mining width that the intercepts were diluted to.
  double minThickness = 0;
  /// Whether the column `density` holds a density for each body.
  bool hasBodyDensities = false;
  std::string collarText{};

  /// Empty for a layer that OreStat did not make.
  static SampleHistory of(const Layer& layer);
  static SampleHistory of(const Metadata& metadata);

  /// What is recorded of this column, or else what its name says, as "Zn_pct" does.
  [[nodiscard]] Grade gradeOf(const std::string& column) const;
  /// The collars that lie on the ground, in the world; some of them if there are very many.
  [[nodiscard]] std::vector<Point3> collars() const;
  void setCollars(const std::vector<Point3>& collars);
  [[nodiscard]] bool namesBodies() const { return !bodies.empty() && !bodies.front().name.empty(); }
  /// Drops all that holds only in the coordinates that the layer had.
  void forgetPlaces();
  /// Appends a step, with the warnings that the run has given so far.
  void addStep(const Run& run, std::string title, std::vector<std::string> rules,
               double metalDropped = kNoValue);
  /// Records the history in every output that the run opens from now on.
  void passOn(Run& run) const;
};

/// Warnings as metadata, under keys that start with `stem`, and back.
Metadata recordOf(const std::vector<Caveat>& caveats, const std::string& stem);
std::vector<Caveat> caveatsIn(const Metadata& metadata, const std::string& stem);

/// "x,y,z,dip,dip direction", as the parameter PLANE takes it.
std::string textOf(const Plane& plane);
std::string fingerprintOf(std::vector<Point3> points);

}  // namespace orestat
