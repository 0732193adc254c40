#include "io/layers/layer_writer.h"

#include <qgslinestring.h>
#include <qgsmultipolygon.h>
#include <qgspolygon.h>
#include <qgsprocessingutils.h>

#include "io/destinations/layer_output.h"
#include "io/gdal_errors.h"

namespace orestat {
namespace {

bool startsFormula(const QString& text) {
  bool isNumber = false;
  text.toDouble(&isNumber);
  return !isNumber && !text.isEmpty() && QStringLiteral("=+-@\t\r").contains(text.front());
}

QString guarded(const QString& text) { return startsFormula(text) ? "'" + text : text; }

/// A GeoPackage's own row numbers, which are made anew.
bool isRowNumber(const QgsField& field, int place, const FormatRules& rules) {
  return place == 0 && field.name() == rules.key && field.type() == compat::kInteger;
}

/// A name gains "_in" if the format reserves it, or if it is the input's and a result needs it.
QgsFields fieldsOf(const Schema& schema, const FormatRules& rules, Monitor& monitor) {
  QgsFields own;
  for (const Column& column : schema.columns) {
    constexpr std::array kTypes{compat::kReal, compat::kInteger, compat::kText};
    if (own.names().contains(qt(column.name), Qt::CaseInsensitive)) {
      throw Error(i18n("Two output columns would be named '%1'. Rename the field.", column.name));
    }
    own.append(QgsField(qt(column.name), kTypes[column.type]));
  }
  const QgsFields carried = schema.source != nullptr ? schema.source->qgis().fields() : QgsFields();
  QStringList taken = rules.reserved + own.names();
  QgsFields all;
  const auto add = [&](QgsField field, bool clashes) {
    QString name = field.name();
    while (clashes && (taken + carried.names()).contains(name, Qt::CaseInsensitive)) name += "_in";
    if (clashes) {
      monitor.info(i18n("The input's field '%1' is carried over as '%2'.",
                        field.name().toStdString(), name.toStdString()));
    }
    taken << name;
    field.setName(rules.runsFormulas ? guarded(name) : name);
    field.setConstraints({});  // one input row may become several
    all.append(field);
  };
  for (int i = 0; i < carried.size(); ++i) {
    const QgsField field = carried.at(i);
    add(field, taken.contains(field.name(), Qt::CaseInsensitive) && !isRowNumber(field, i, rules));
  }
  for (const QgsField& field : std::as_const(own))
    add(field, rules.reserved.contains(field.name(), Qt::CaseInsensitive));
  return all;
}

compat::WkbType wkbTypeOf(const Schema& schema) {
  using Type = compat::WkbType;
  constexpr std::array kTypes{Type::NoGeometry,   Type::Point,        Type::PointZ,
                              Type::Polygon,      Type::MultiPolygon, Type::LineStringZ,
                              Type::MultiPolygonZ};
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

QgsGeometry geometryOf(const std::vector<Vertex>& line) {
  QgsPointSequence points;
  for (const Vertex& vertex : line)
    points.push_back(QgsPoint(compat::WkbType::PointZ, vertex.at.x, vertex.at.y, vertex.z));
  return points.size() < 2 ? QgsGeometry() : QgsGeometry(new QgsLineString(points));
}

QgsGeometry geometryOf(const Triangles& triangles) {
  auto all = std::make_unique<QgsMultiPolygon>();
  for (const auto& [a, b, c] : triangles) {
    auto face = std::make_unique<QgsPolygon>();
    face->setExteriorRing(new QgsLineString(QVector{a.at.x, b.at.x, c.at.x, a.at.x},
                                            QVector{a.at.y, b.at.y, c.at.y, a.at.y},
                                            QVector{a.z, b.z, c.z, a.z}));
    all->addGeometry(face.release());
  }
  return QgsGeometry(all.release());
}

void addValues(const QgsAttributes& values, LayerTotals& tally) {
  if (std::ranges::all_of(values, compat::isNull)) ++tally.blankRows;
  for (std::size_t i = 0; i < tally.columns.size(); ++i) {
    const QVariant value = values.value(static_cast<int>(i));
    LayerTotals::Column& column = tally.columns[i];
    if (compat::isNull(value)) continue;
    if (column.isNumber) {
      if (std::isfinite(value.toDouble())) column.add(std::abs(value.toDouble()));
    } else if (const std::size_t size = trimmed(value.toString().toStdString()).size(); size > 0) {
      column.add(real(size));
    }
  }
}

}  // namespace

struct LayerWriter::State {
  LayerOutput& output;
  Schema::Geometry geometry;
  Metadata metadata;
  FormatRules rules;
  LayerTotals written;
  QgsFields fields{};
  std::unique_ptr<QgsFeatureSink> sink{};
};

LayerWriter::LayerWriter(const Schema& schema, LayerOutput& output, Monitor& monitor)
    : state_(new State{output,
                       schema.geometry,
                       schema.metadata,
                       output.rules(wkbTypeOf(schema)),
                       {schema.crs}}) {
  state_->fields = fieldsOf(schema, state_->rules, monitor);
  state_->written.hasZ = QgsWkbTypes::hasZ(wkbTypeOf(schema));
  for (const QgsField& field : std::as_const(state_->fields)) {
    state_->written.columns.push_back(
        {field.name().toStdString(), field.isNumeric(), field.type() == compat::kText});
  }
  state_->sink = output.open(state_->fields, wkbTypeOf(schema), schema.crs);
  if (!state_->sink) throw output.failure({});
}

LayerWriter::~LayerWriter() = default;

void LayerWriter::add(const std::vector<Cell>& cells, const Outline& outline,
                      const Feature* source) {
  const FormatRules& rules = state_->rules;
  QgsFeature feature(state_->fields);
  QgsAttributes attributes = source != nullptr ? source->qgis().attributes() : QgsAttributes();
  for (const Cell& cell : cells) attributes.push_back(variantOf(cell));
  for (QVariant& value : attributes) {
    if (rules.runsFormulas && value.userType() == QMetaType::QString)
      value = guarded(value.toString());
  }
  for (int i = 0; rules.storesNullAsZero && i < attributes.size(); ++i) {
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
  } else if (const auto* line = std::get_if<std::vector<Vertex>>(&outline)) {
    feature.setGeometry(geometryOf(*line));
  } else if (const auto* triangles = std::get_if<Triangles>(&outline)) {
    feature.setGeometry(geometryOf(*triangles));
  } else if (source != nullptr && state_->geometry >= Schema::kAsSource) {
    feature.setGeometry(source->qgis().geometry());
  }
  ++state_->written.rows;
  if (rules.mayLoseValues) addValues(attributes, state_->written);
  if (!feature.geometry().isEmpty()) {
    const QgsRectangle box = feature.geometry().boundingBox();
    state_->written.bounds.include(
        Box{{box.xMinimum(), box.yMinimum()}, {box.xMaximum(), box.yMaximum()}});
  }
  if (!state_->sink->addFeature(feature, QgsFeatureSink::FastInsert))
    throw state_->output.failure(state_->sink->lastError().toStdString());
}

void LayerWriter::setMetadata(const std::string& key, const std::string& value) {
  state_->metadata[key] = value;
}

// QGIS drops the errors of closing a file, which is when a full disk often shows.
void LayerWriter::close(Monitor& monitor) {
  {
    const GdalErrors errors;
    if (!state_->sink->flushBuffer())
      throw state_->output.failure(state_->sink->lastError().toStdString());
    state_->sink.reset();
    if (!errors.first().empty()) throw state_->output.failure(errors.first());
  }
  state_->output.closed(state_->written, state_->metadata, monitor);
}

std::string withoutFormulaGuard(std::string text) {
  if (text.starts_with('\'') && startsFormula(qt(text.substr(1)))) text.erase(0, 1);
  return text;
}

}  // namespace orestat
