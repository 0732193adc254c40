#pragma once

#include <functional>
#include <vector>

#include "geostat/geometry/polygon.h"
#include "io/cell.h"
#include "io/crs.h"

class QgsFeature;
class QgsProcessingFeatureSource;
class QgsVectorLayer;

// QGIS's vector layers in the project's own types, so that few files need QGIS's headers.
namespace orestat {

struct Vertex {
  Point at;
  /// kNoValue when the layer has none.
  double z = kNoValue;
};

class Feature {
 public:
  explicit Feature(std::shared_ptr<QgsFeature> feature) : feature_(std::move(feature)) {}

  [[nodiscard]] const QgsFeature& qgis() const { return *feature_; }
  [[nodiscard]] std::int64_t id() const;
  [[nodiscard]] Cell cell(std::size_t column) const;
  /// Every vertex with finite coordinates; none for an empty geometry.
  [[nodiscard]] std::vector<Vertex> vertices() const;
  /// A copy with every vertex moved, and with Z.
  [[nodiscard]] Feature moved(const std::function<Vertex(Vertex)>& move) const;
  /// Repaired if it is invalid, which sets `repaired`.
  [[nodiscard]] Polygon polygon(bool* repaired = nullptr) const;

 private:
  std::shared_ptr<QgsFeature> feature_;
};

enum class GeometryKind { kNone, kPoint, kLine, kPolygon };

/// Honours the layer's filter and "selected features only".
class Layer {
 public:
  /// The next feature, or nothing at the end.
  using Cursor = std::function<std::optional<Feature>()>;

  explicit Layer(std::shared_ptr<QgsProcessingFeatureSource> source);
  /// Can be read on any thread, even after the layer is removed.
  static Layer snapshotOf(const QgsVectorLayer& layer, bool selectedOnly);

  [[nodiscard]] const QgsProcessingFeatureSource& qgis() const { return *source_; }
  [[nodiscard]] const std::string& name() const { return placement_.name; }
  [[nodiscard]] const Placement& placement() const { return placement_; }
  [[nodiscard]] GeometryKind kind() const;
  [[nodiscard]] bool hasZ() const;
  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] std::vector<std::string> columnNames() const;
  /// The exact name first, then any letter case.
  [[nodiscard]] std::optional<std::size_t> findColumn(const std::string& name) const;
  /// Throws an Error that lists the fields.
  [[nodiscard]] std::size_t column(const std::string& name) const;

  [[nodiscard]] Cursor cursor(const Reprojection& reprojection = {}) const;
  /// Reports progress, and can be cancelled.
  void forEach(const Reprojection& reprojection, Monitor& monitor,
               const std::function<void(const Feature&)>& visit) const;

 private:
  std::shared_ptr<QgsProcessingFeatureSource> source_;
  Placement placement_;
  std::size_t count_;
};

}  // namespace orestat
