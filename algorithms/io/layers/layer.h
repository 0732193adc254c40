#pragma once

#include <functional>
#include <set>
#include <vector>

#include "geostat/geometry/polygon.h"
#include "io/coordinates/crs.h"
#include "io/metadata.h"
#include "io/tables/cell.h"

class QVariant;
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

/// A number that is not finite becomes NULL.
QVariant variantOf(const Cell& cell);

class Feature {
 public:
  explicit Feature(std::shared_ptr<QgsFeature> feature) : feature_(std::move(feature)) {}

  [[nodiscard]] const QgsFeature& qgis() const { return *feature_; }
  [[nodiscard]] std::int64_t id() const;
  [[nodiscard]] Cell cell(std::size_t column) const;
  /// Every vertex with finite coordinates; none for an empty geometry.
  [[nodiscard]] std::vector<Vertex> vertices() const;
  /// Each part of a line layer's feature that has two vertices or more, with curves made straight.
  [[nodiscard]] std::vector<std::vector<Point>> lines() const;
  /// A copy with every vertex moved, and with Z.
  [[nodiscard]] Feature moved(const std::function<Vertex(Vertex)>& move) const;
  /// A copy with one attribute changed.
  [[nodiscard]] Feature withCell(std::size_t column, const Cell& value) const;
  /// Repaired if it is invalid, which sets `repaired`.
  [[nodiscard]] Polygon polygon(bool* repaired = nullptr) const;

 private:
  std::shared_ptr<QgsFeature> feature_;
};

enum class GeometryKind { kNone, kPoint, kLine, kPolygon };

/// Processing's setting for invalid geometry. OreStat repairs what is not to be checked.
enum class InvalidPolygons { kRepair, kSkip, kStop };

/// Honours the layer's filter and "selected features only".
class Layer {
 public:
  /// The next feature, or nothing at the end.
  using Cursor = std::function<std::optional<Feature>()>;

  /// `origin` is the layer behind the source, where there is one.
  explicit Layer(std::shared_ptr<QgsProcessingFeatureSource> source,
                 const QgsVectorLayer* origin = nullptr);
  /// Can be read on any thread, even after the layer is removed.
  static Layer snapshotOf(const QgsVectorLayer& layer, bool selectedOnly);

  [[nodiscard]] const QgsProcessingFeatureSource& qgis() const { return *source_; }
  [[nodiscard]] const std::string& name() const { return placement_.name; }
  [[nodiscard]] const Placement& placement() const { return placement_; }
  /// Reads where the features that count lie.
  [[nodiscard]] Placement placementOf(const std::function<bool(const Feature&)>& counts,
                                      const Monitor& monitor) const;
  /// What OreStat wrote with the layer; empty where there is none.
  [[nodiscard]] const Metadata& metadata() const { return metadata_; }
  [[nodiscard]] GeometryKind kind() const;
  [[nodiscard]] bool hasZ() const;
  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] std::vector<std::string> columnNames() const;
  /// The exact name first, then any letter case.
  [[nodiscard]] std::optional<std::size_t> findColumn(const std::string& name) const;
  /// Throws an Error that lists the fields.
  [[nodiscard]] std::size_t column(const std::string& name) const;

  void treat(InvalidPolygons rule) { invalid_ = rule; }
  /// Warns of the invalid polygons that reading has left out so far.
  void reportSkipped(Monitor& monitor) const;

  /// The same layer, which is read faster because its other cells may come back empty.
  [[nodiscard]] Layer readingOnly(std::vector<std::size_t> columns) const;
  /// The same layer, but for most of the features that are nowhere near a point of its own CRS.
  [[nodiscard]] Layer readingOnlyAt(Point point) const;
  [[nodiscard]] Cursor cursor(const Reprojection& reprojection = {}) const;
  /// Reports progress, and can be cancelled.
  void forEach(const Reprojection& reprojection, Monitor& monitor,
               const std::function<void(const Feature&)>& visit) const;

 private:
  std::shared_ptr<QgsProcessingFeatureSource> source_;
  Placement placement_;
  std::size_t count_;
  Metadata metadata_;
  InvalidPolygons invalid_ = InvalidPolygons::kRepair;
  std::optional<std::vector<std::size_t>> onlyColumns_;
  std::optional<Point> onlyAt_;
  /// Shared with the cursors.
  std::shared_ptr<std::set<std::int64_t>> skipped_ = std::make_shared<std::set<std::int64_t>>();
};

}  // namespace orestat
