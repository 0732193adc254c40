#pragma once

#include <memory>
#include <optional>
#include <string>

#include "geostat/base/monitor.h"
#include "geostat/geometry/point.h"

class QgsCoordinateReferenceSystem;
class QgsCoordinateTransform;
class QgsCoordinateTransformContext;

namespace orestat {

/// A coordinate reference system, or none: a section or a mine grid.
class Crs {
 public:
  Crs();
  explicit Crs(const QgsCoordinateReferenceSystem& crs);
  static Crs ofEpsg(int code);
  /// None if the text is empty or is no CRS.
  static Crs ofWkt(const std::string& wkt);

  [[nodiscard]] const QgsCoordinateReferenceSystem& qgis() const { return *crs_; }
  bool operator==(const Crs& other) const;
  [[nodiscard]] bool known() const;
  [[nodiscard]] bool inDegrees() const;
  /// False for a mine grid, even one with a CRS that gives its unit.
  [[nodiscard]] bool onEarth() const;
  [[nodiscard]] std::string name() const;
  [[nodiscard]] std::string wkt() const;
  /// From the CRS's own definition. Nothing when the unit is unknown or an angle.
  [[nodiscard]] std::optional<double> metresPerUnit() const;

 private:
  std::shared_ptr<const QgsCoordinateReferenceSystem> crs_;
};

/// Takes coordinates into a Frame. The default changes nothing.
class Reprojection {
 public:
  Reprojection() = default;
  explicit Reprojection(const QgsCoordinateTransform& transform);
  /// A copy that gives no value, and no Error, for a point outside `needed` that it cannot move.
  [[nodiscard]] Reprojection neededOnlyIn(const Box& needed) const;

  /// Null when nothing changes.
  [[nodiscard]] const QgsCoordinateTransform* qgis() const { return transform_.get(); }
  [[nodiscard]] Point operator()(Point point) const;
  [[nodiscard]] Box operator()(const Box& box) const;

 private:
  std::shared_ptr<const QgsCoordinateTransform> transform_;
  std::optional<Box> needed_;
};

/// Where something lies, in its own coordinates.
struct Placement {
  std::string name;
  Crs crs;
  /// Degrees that straddle the dateline run on past 180.
  Box bounds;
  /// Around the middle four fifths of the features, which a stray one cannot move. Empty where
  /// only the bounds are known.
  Box bulk{};

  [[nodiscard]] Point middle() const { return (bulk.empty() ? bounds : bulk).centre(); }
  /// Labelled as degrees (GeoJSON's default) but too large to be.
  [[nodiscard]] bool mislabelled() const;
  /// A deposit in degrees with features far from it, such as a row at (0, 0), which would have it
  /// taken for a mine grid.
  [[nodiscard]] bool hasStrayDegrees() const;
};

/// The plane in which a run measures distances and writes its outputs.
class Frame {
 public:
  /// `target` if it is known; else the input's CRS, or the local UTM zone for degrees.
  Frame(const Placement& input, const Crs& target, const QgsCoordinateTransformContext& context,
        Monitor& monitor);

  [[nodiscard]] const Crs& crs() const { return crs_; }
  [[nodiscard]] const Reprojection& forInput() const { return forInput_; }
  /// Turns the input's lengths, such as a thickness, into this frame's. 1 if a unit is unknown.
  [[nodiscard]] double lengthFactor() const;
  /// Whether the input is in degrees, and so has no unit of length of its own.
  [[nodiscard]] bool fromDegrees() const { return input_.inDegrees(); }
  /// The ground under a unit of the map's area, at the data. 1 if that is within 1% of the truth.
  [[nodiscard]] double groundArea() const { return groundArea_; }
  /// Whether lengths on the map, in some direction, are more than 1% from those on the ground.
  [[nodiscard]] bool stretched() const { return stretched_; }
  /// For any other layer or extent. One without a CRS is taken to share the input's.
  [[nodiscard]] Reprojection forOther(const Placement& other, Monitor& monitor) const;

 private:
  [[nodiscard]] Reprojection from(const Crs& source) const;
  void measureScale(const Placement& input, Monitor& monitor);

  std::shared_ptr<const QgsCoordinateTransformContext> context_;
  /// Unknown when the input's coordinates are used as they are.
  Crs input_;
  Crs crs_;
  Reprojection forInput_;
  double groundArea_ = 1;
  bool stretched_ = false;
};

}  // namespace orestat
