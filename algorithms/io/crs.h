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

  [[nodiscard]] const QgsCoordinateReferenceSystem& qgis() const { return *crs_; }
  bool operator==(const Crs& other) const;
  [[nodiscard]] bool known() const;
  [[nodiscard]] bool inDegrees() const;
  [[nodiscard]] std::string name() const;
  [[nodiscard]] std::string wkt() const;
  /// Nothing when the unit is unknown or an angle.
  [[nodiscard]] std::optional<double> metresPerUnit() const;

 private:
  std::shared_ptr<const QgsCoordinateReferenceSystem> crs_;
};

/// Takes coordinates into a Frame. The default changes nothing.
class Reprojection {
 public:
  Reprojection() = default;
  explicit Reprojection(const QgsCoordinateTransform& transform);

  /// Null when nothing changes.
  [[nodiscard]] const QgsCoordinateTransform* qgis() const { return transform_.get(); }
  [[nodiscard]] Point operator()(Point point) const;
  [[nodiscard]] Box operator()(const Box& box) const;

 private:
  std::shared_ptr<const QgsCoordinateTransform> transform_;
};

/// Where something lies, in its own coordinates.
struct Placement {
  std::string name;
  Crs crs;
  Box bounds;

  /// Labelled as degrees (GeoJSON's default) but too large to be.
  [[nodiscard]] bool mislabelled() const;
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
  /// For any other layer or extent. One without a CRS is taken to share the input's.
  [[nodiscard]] Reprojection forOther(const Placement& other, Monitor& monitor) const;

 private:
  [[nodiscard]] Reprojection from(const Crs& source) const;

  std::shared_ptr<const QgsCoordinateTransformContext> context_;
  /// Unknown when the input's coordinates are used as they are.
  Crs input_;
  Crs crs_;
  Reprojection forInput_;
};

}  // namespace orestat
