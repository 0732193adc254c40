#include "io/destinations/location.h"

#include <qgsdatasourceuri.h>
#include <qgsproject.h>
#include <qgsproviderregistry.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerjoininfo.h>
#include <qgsvirtuallayerdefinition.h>

#include <QDir>
#include <QFileInfo>
#include <QRegularExpression>

#include "io/dataset.h"
#include "io/destinations/staging.h"
#include "io/gdal_errors.h"
#include "qt_text.h"

namespace orestat {
namespace {

/// Layers and views may be built on one another, and even in a ring.
constexpr int kDeepest = 8;

bool sameName(const QString& one, const QString& other) {
  return one.compare(other, Qt::CaseInsensitive) == 0;
}

bool mentions(const std::string& query, const std::string& table) {
  return QRegularExpression("(?<!\\w)" + QRegularExpression::escape(qt(table)) + "(?!\\w)",
                            QRegularExpression::CaseInsensitiveOption)
      .match(qt(query))
      .hasMatch();
}

Location ofOgr(const QString& uri) {
  const QVariantMap parts = QgsProviderRegistry::instance()->decodeUri("ogr", uri);
  Location found{"ogr", parts.value("path").toString().toStdString(),
                 parts.value("layerName").toString().toStdString()};
  if (!uri.startsWith("PG:", Qt::CaseInsensitive)) {
    const QString subset = parts.value("subset").toString();
    if (subset.contains("select", Qt::CaseInsensitive)) found.query = subset.toStdString();
    return found;
  }
  // GDAL's own way to PostgreSQL names a table as schema.table(geometry).
  QgsDataSourceUri server(uri.mid(3).section('|', 0, 0));
  const QString table = qt(found.table).section('(', 0, 0);
  server.setDataSource(table.section('.', -2, -2), table.section('.', -1), {});
  return {"postgres", {}, server.table().toStdString(), server.uri(false).toStdString()};
}

Location ofDatabase(const QString& provider, const QString& uri) {
  const QgsDataSourceUri parts(uri);
  Location found{provider.toStdString(), {}, parts.table().toStdString(), uri.toStdString()};
  if (provider == "spatialite" || provider == "ogr") found.file = parts.database().toStdString();
  if (parts.table().startsWith('(')) found.query = found.table;
  return found;
}

/// Names the table that QGIS opens when a source names none, and finds the SQL behind a view.
void lookInside(Location& location, int layerIndex) {
  const GdalErrors ignored;
  const Dataset dataset = openDataset(location.file, GDAL_OF_VECTOR);
  if (!dataset) return;
  OGRLayerH layer = GDALDatasetGetLayer(dataset.get(), layerIndex);
  if (location.table.empty() && layer != nullptr) location.table = OGR_L_GetName(layer);
  for (int depth = 0; depth < kDeepest; ++depth) {
    const std::string views =
        firstValue(dataset,
                   "SELECT group_concat(sql, ' ') FROM sqlite_master WHERE type = 'view' AND "
                   "(lower(name) = lower(" +
                       sqlText(location.table) + ") OR instr(lower(" + sqlText(location.query) +
                       "), lower(name)) > 0)")
            .value_or("");
    if (location.query.find(views) != std::string::npos) return;
    location.query += " " + views;
  }
}

/// A VRT only points at the files that hold its data.
void addFilesBehind(const std::string& vrt, std::vector<Location>& found) {
  const GdalErrors ignored;
  const Dataset dataset = openDataset(vrt, GDAL_OF_RASTER | GDAL_OF_VECTOR);
  if (!dataset) return;
  const CPLStringList files(GDALGetFileList(dataset.get()));
  for (int i = 0; i < files.size(); ++i) found.push_back({.file = files[i]});
}

/// GDAL opens a folder of shapefiles as one source, in which each is a layer.
void addFilesIn(const Location& folder, std::vector<Location>& found) {
  for (const QFileInfo& file : QDir(qt(folder.file)).entryInfoList(QDir::Files)) {
    if (folder.table.empty() || sameName(file.completeBaseName(), qt(folder.table)))
      found.push_back({.file = file.filePath().toStdString()});
  }
}

void addSource(const QString& provider, const QString& uri, std::vector<Location>& found) {
  const QVariantMap parts = QgsProviderRegistry::instance()->decodeUri(provider, uri);
  Location location{provider.toStdString(), parts.value("path").toString().toStdString()};
  if (provider == "ogr") {
    location = ofOgr(uri);
  } else if (provider == "spatialite" || location.file.empty()) {
    location = ofDatabase(provider, uri);
    if (location.table.empty()) return;
  }
  if (provider != "gdal" && location.inDatabaseFile())
    lookInside(location, parts.value("layerId").toInt());
  if (lowerCase(location.file).ends_with(".vrt")) addFilesBehind(location.file, found);
  if (QFileInfo(qt(location.file)).isDir()) addFilesIn(location, found);
  found.push_back(std::move(location));
}

void addLayer(const QgsMapLayer* layer, int depth, std::vector<Location>& found) {
  if (layer == nullptr || depth > kDeepest) return;
  if (layer->providerType() == "virtual") {
    const auto definition =
        QgsVirtualLayerDefinition::fromUrl(QUrl::fromEncoded(layer->source().toUtf8()));
    for (const auto& source : definition.sourceLayers()) {
      if (!source.isReferenced()) addSource(source.provider(), source.source(), found);
    }
    for (const QgsMapLayerDependency& other : layer->dependencies())
      addLayer(QgsProject::instance()->mapLayer(other.layerId()), depth + 1, found);
  } else if (layer->providerType() != "memory") {
    addSource(layer->providerType(), layer->source(), found);
  }
  if (const auto* vector = qobject_cast<const QgsVectorLayer*>(layer)) {
    for (const QgsVectorLayerJoinInfo& join : vector->vectorJoins())
      addLayer(join.joinLayer(), depth + 1, found);
  }
}

/// Hosts are not compared, because one server goes by many names.
bool mayShareSchema(const Location& one, const Location& other) {
  const QgsDataSourceUri first(qt(one.uri));
  const QgsDataSourceUri second(qt(other.uri));
  const auto mayMatch = [](const QString& a, const QString& b) {
    return a.isEmpty() || b.isEmpty() || sameName(a, b);
  };
  return one.provider == other.provider && mayMatch(first.database(), second.database()) &&
         mayMatch(first.schema(), second.schema());
}

}  // namespace

Location Location::ofDestination(const std::string& text) {
  static const QRegularExpression kProvider(R"(^(\w{3,}):(?://)?(.*)$)");
  static const QRegularExpression kDatabase(R"((^|\s)dbname=)");
  const QRegularExpressionMatch match = kProvider.match(qt(text));
  const QString provider = match.hasMatch() ? match.captured(1).toLower() : "ogr";
  const QString uri = match.hasMatch() ? match.captured(2) : qt(text);
  if (provider != "ogr") return ofDatabase(provider == "postgis" ? "postgres" : provider, uri);
  const bool likeDatabase = match.hasMatch() && !uri.startsWith("PG:") && uri.contains(kDatabase);
  Location found = likeDatabase ? ofDatabase(provider, uri) : ofOgr(uri);
  // A plain path means the whole file, but a provider only ever writes a table.
  if (match.hasMatch() && found.table.empty() && found.inDatabaseFile())
    found.table = QFileInfo(qt(found.file)).completeBaseName().toStdString();
  return found;
}

std::vector<Location> Location::ofLayer(const QgsMapLayer& layer) {
  std::vector<Location> found;
  addLayer(&layer, 0, found);
  return found;
}

bool Location::inDatabaseFile() const {
  return provider == "spatialite" ||
         QStringList{"gpkg", "sqlite", "sqlite3", "db", "db3", "s3db", "sl3", "spatialite"}
             .contains(QFileInfo(qt(file)).suffix().toLower());
}

bool Location::overwrites(const Location& other) const {
  if (onServer() != other.onServer()) return false;
  if (onServer() ? !mayShareSchema(*this, other) : !sameFile(file, other.file)) return false;
  if (!onServer() && (table.empty() || !inDatabaseFile())) return true;
  if (other.provider == "gdal") return false;  // a raster's table is never replaced by a layer
  return other.table.empty() || sameName(qt(table), qt(other.table)) ||
         mentions(other.query, table);
}

std::string Location::name() const {
  if (table.empty()) return file;
  return compose("%1 (%2)", table,
                 onServer() ? QgsDataSourceUri(qt(uri)).database().toStdString() : file);
}

}  // namespace orestat
