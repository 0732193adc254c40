#include "io/layer_writer.h"

#include <gdal.h>
#include <ogr_api.h>
#include <qgslinestring.h>
#include <qgsmultipolygon.h>
#include <qgspolygon.h>
#include <qgsprocessingutils.h>
#include <qgsvectorfilewriter.h>

#include <QFileInfo>

#include "io/gdal_errors.h"
#include "io/staging.h"
#include "qgis_compat.h"

namespace orestat {
namespace {

bool startsFormula(const QString& text) {
  bool isNumber = false;
  text.toDouble(&isNumber);
  return !isNumber && !text.isEmpty() && QStringLiteral("=+-@\t\r").contains(text.front());
}

QString guarded(const QString& text) { return startsFormula(text) ? "'" + text : text; }

QgsFields fieldsOf(const Schema& schema, Monitor& monitor) {
  QgsFields own;
  for (const Column& column : schema.columns) {
    constexpr std::array kTypes{compat::kReal, compat::kInteger, compat::kText};
    if (own.lookupField(qt(column.name)) >= 0) {
      throw Error(i18n("Two output columns would be named '%1'. Rename the field.", column.name));
    }
    own.append(QgsField(qt(column.name), kTypes[column.type]));
  }
  if (schema.source == nullptr) return own;
  const QgsFields carried = schema.source->qgis().fields();
  QgsFields all;
  for (QgsField field : carried) {
    QString name = field.name();
    if (own.lookupField(name) >= 0) {
      while (own.lookupField(name) >= 0 || carried.lookupField(name) >= 0) name += "_in";
      monitor.info(i18n("The input's field '%1' is carried over as '%2'.",
                        field.name().toStdString(), name.toStdString()));
    }
    field.setName(name);
    all.append(field);
  }
  all.extend(own);
  return all;
}

compat::WkbType wkbTypeOf(const Schema& schema) {
  using Type = compat::WkbType;
  constexpr std::array kTypes{Type::NoGeometry, Type::Point, Type::PointZ, Type::Polygon,
                              Type::MultiPolygon};
  if (schema.geometry == Schema::kAsSource3D)
    return QgsWkbTypes::addZ(schema.source->qgis().wkbType());
  return schema.geometry == Schema::kAsSource ? schema.source->qgis().wkbType()
                                              : kTypes[schema.geometry];
}

QgsGeometry geometryOf(const Polygon& polygon, bool multi) {
  std::vector<std::unique_ptr<QgsPolygon>> parts;
  for (const Ring& ring : polygon.rings) {
    QVector<double> x;
    QVector<double> y;
    for (std::size_t i = 0; i <= ring.size(); ++i) {
      x.push_back(ring[i % ring.size()].x);
      y.push_back(ring[i % ring.size()].y);
    }
    if (parts.empty() || signedArea(ring) > 0) {
      parts.emplace_back(std::make_unique<QgsPolygon>())->setExteriorRing(new QgsLineString(x, y));
    } else {
      parts.back()->addInteriorRing(new QgsLineString(x, y));
    }
  }
  if (!multi) return QgsGeometry(parts.at(0).release());
  auto all = std::make_unique<QgsMultiPolygon>();
  for (auto& part : parts) all->addGeometry(part.release());
  return QgsGeometry(all.release());
}

QVariant variantOf(const Cell& cell) {
  if (const auto* number = std::get_if<double>(&cell)) {
    return std::isfinite(*number) ? QVariant(*number) : QVariant();
  }
  if (const auto* whole = std::get_if<std::int64_t>(&cell)) return static_cast<qlonglong>(*whole);
  if (const auto* text = std::get_if<std::string>(&cell)) return qt(*text);
  return {};
}

/// -1 if the file cannot be read.
std::int64_t featuresIn(const std::string& path) {
  GDALDatasetH dataset = GDALOpenEx(path.c_str(), GDAL_OF_VECTOR, nullptr, nullptr, nullptr);
  if (dataset == nullptr) return -1;
  OGRLayerH layer = GDALDatasetGetLayer(dataset, 0);
  const std::int64_t count = layer != nullptr ? OGR_L_GetFeatureCount(layer, TRUE) : 0;
  GDALClose(dataset);
  return count;
}

}  // namespace

struct LayerWriter::State {
  Schema::Geometry geometry;
  QgsFields fields;
  std::unique_ptr<QgsFeatureSink> sink{};
  std::string path{};
  bool isCsv = false;
  bool losesNulls = false;
  std::int64_t written = 0;

  [[noreturn]] void fail(const std::string& reason) const {
    throw writeFailure(path.empty() ? i18n("the output layer") : path, reason);
  }
};

LayerWriter::LayerWriter(const Schema& schema, const SinkOpener& open, Monitor& monitor)
    : state_(new State{schema.geometry, fieldsOf(schema, monitor)}) {
  state_->sink.reset(open(state_->fields, static_cast<int>(wkbTypeOf(schema))));
  if (!state_->sink) state_->fail({});
}

LayerWriter::LayerWriter(const Schema& schema, const std::string& path, Monitor& monitor)
    : state_(new State{schema.geometry, fieldsOf(schema, monitor), nullptr, path}) {
  const QString extension = QFileInfo(qt(path)).suffix().toLower();
  QgsVectorFileWriter::SaveVectorOptions options;
  options.driverName = QgsVectorFileWriter::driverForExtension(extension);
  if (options.driverName.isEmpty()) {
    throw Error(i18n("No vector format has the extension '.%1'. Use .gpkg, .csv or .xlsx.",
                     extension.toStdString()));
  }
  options.fileEncoding = QStringLiteral("UTF-8");
  const compat::WkbType type = wkbTypeOf(schema);
  state_->losesNulls = options.driverName.startsWith("MapInfo");
  state_->isCsv = options.driverName == "CSV";
  if (state_->isCsv) {
    options.layerOptions << "WRITE_BOM=YES";  // without it, Excel misreads all that is not ASCII
    QStringList geometryColumns;
    if (QgsWkbTypes::flatType(type) == compat::WkbType::Point) {
      geometryColumns =
          QgsWkbTypes::hasZ(type) ? QStringList{"X", "Y", "Z"} : QStringList{"X", "Y"};
    } else if (type != compat::WkbType::NoGeometry) {
      geometryColumns = QStringList{"WKT"};
    }
    if (!geometryColumns.isEmpty())
      options.layerOptions << "GEOMETRY=AS_" + geometryColumns.join("");
    for (int i = 0; i < state_->fields.size(); ++i) {
      const QString name = state_->fields.at(i).name();
      const bool clashes = geometryColumns.contains(name, Qt::CaseInsensitive);
      state_->fields.rename(i, clashes ? name + "_in" : guarded(name));
    }
  }
  std::unique_ptr<QgsVectorFileWriter> writer(
      QgsVectorFileWriter::create(qt(path), state_->fields, type, schema.crs.qgis(), {}, options,
                                  QgsFeatureSink::RegeneratePrimaryKey));
  if (writer->hasError() != QgsVectorFileWriter::NoError) {
    state_->fail(writer->errorMessage().toStdString());
  }
  state_->sink = std::move(writer);
}

LayerWriter::~LayerWriter() = default;

void LayerWriter::add(const std::vector<Cell>& cells, const Outline& outline,
                      const Feature* source) {
  QgsFeature feature(state_->fields);
  QgsAttributes attributes = source != nullptr ? source->qgis().attributes() : QgsAttributes();
  for (const Cell& cell : cells) attributes.push_back(variantOf(cell));
  for (QVariant& value : attributes) {
    if (state_->isCsv && value.userType() == QMetaType::QString) value = guarded(value.toString());
  }
  for (int i = 0; state_->losesNulls && i < attributes.size(); ++i) {
    if (!compat::isNull(attributes[i]) || !state_->fields.at(i).isNumeric()) continue;
    throw Error(i18n("'%1' has missing values, which a MapInfo file would store as 0. Use .gpkg.",
                     state_->fields.at(i).name().toStdString()));
  }
  feature.setAttributes(attributes);
  if (const auto* vertex = std::get_if<Vertex>(&outline)) {
    const double z = state_->geometry == Schema::kPoints3D ? vertex->z : kNoValue;
    feature.setGeometry(QgsGeometry(new QgsPoint(vertex->at.x, vertex->at.y, z)));
  } else if (const auto* polygon = std::get_if<Polygon>(&outline)) {
    feature.setGeometry(geometryOf(*polygon, state_->geometry == Schema::kMultiPolygons));
  } else if (source != nullptr && state_->geometry >= Schema::kAsSource) {
    feature.setGeometry(source->qgis().geometry());
  }
  if (!state_->sink->addFeature(feature, QgsFeatureSink::FastInsert)) {
    state_->fail(state_->sink->lastError().toStdString());
  }
  ++state_->written;
}

// QGIS drops the errors of closing a file, which is when a full disk often shows.
void LayerWriter::close() {
  const GdalErrors errors;
  if (!state_->sink->flushBuffer()) state_->fail(state_->sink->lastError().toStdString());
  state_->sink.reset();
  if (state_->path.empty()) return;
  if (!errors.first().empty()) state_->fail(errors.first());
  if (state_->written > 0 && featuresIn(state_->path) < state_->written) {
    state_->fail(i18n("it does not hold all its rows"));
  }
}

std::string withoutFormulaGuard(std::string text) {
  if (text.starts_with('\'') && startsFormula(qt(text.substr(1)))) text.erase(0, 1);
  return text;
}

}  // namespace orestat
