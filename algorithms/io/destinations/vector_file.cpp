#include "io/destinations/vector_file.h"

#include <qgsvectorfilewriter.h>

#include <QFileInfo>

#include "io/dataset.h"
#include "io/destinations/staging.h"
#include "io/destinations/workbook.h"
#include "io/gdal_errors.h"

namespace orestat {
namespace {

QString driverFor(const std::string& path) {
  const QString extension = QFileInfo(qt(path)).suffix().toLower();
  // Several drivers list these, and QGIS may pick one that writes another extension.
  if (extension == "json") return "GeoJSON";
  if (extension == "mif") return "MapInfo MIF";
  if (extension == "dbf") return "ESRI Shapefile";
  QString driver = QgsVectorFileWriter::driverForExtension(extension);
  if (!driver.isEmpty()) return driver;
  throw Error(i18n("No vector format has the extension '.%1'. Use .gpkg, .csv or .xlsx.",
                   extension.toStdString()));
}

bool holdsSeveralTables(const QString& driver) {
  return QStringList{"XLSX", "ODS"}.contains(driver);
}

QStringList csvGeometryColumns(compat::WkbType type) {
  if (type == compat::WkbType::NoGeometry) return {};
  if (QgsWkbTypes::flatType(type) != compat::WkbType::Point) return {"WKT"};
  return QgsWkbTypes::hasZ(type) ? QStringList{"X", "Y", "Z"} : QStringList{"X", "Y"};
}

}  // namespace

VectorFile::VectorFile(std::string destination, std::string staged, std::string table)
    : destination_(std::move(destination)),
      staged_(std::move(staged)),
      table_(std::move(table)),
      driver_(driverFor(staged_)) {
  if (!holdsSeveralTables(driver_)) table_.clear();
  if (!table_.empty() && isFile(destination_)) requirePlainWorkbook(destination_);
}

FormatRules VectorFile::rules(compat::WkbType type) const {
  if (driver_ == "GPKG") return {{"fid", "geom"}, "fid"};
  FormatRules rules{.runsFormulas = driver_ == "CSV",
                    .storesNullAsZero = driver_.startsWith("MapInfo"),
                    .mayLoseValues = true};
  if (driver_ == "CSV") rules.reserved = csvGeometryColumns(type);
  if (driver_ == "SQLite") rules.reserved = QStringList{"ogc_fid", "geometry"};
  return rules;
}

std::unique_ptr<QgsFeatureSink> VectorFile::open(const QgsFields& fields, compat::WkbType type,
                                                 const Crs& crs) {
  QgsVectorFileWriter::SaveVectorOptions options;
  options.driverName = driver_;
  options.fileEncoding = QStringLiteral("UTF-8");
  options.layerName = qt(table_);
  if (!table_.empty() && isFile(destination_)) {
    if (!QFile::copy(qt(destination_), qt(staged_))) throw failure({});
    options.actionOnExistingFile = QgsVectorFileWriter::CreateOrOverwriteLayer;
  }
  if (driver_ == "SQLite") options.layerOptions << "LAUNDER=NO";
  if (driver_ == "CSV") {
    options.layerOptions << "WRITE_BOM=YES";  // without it, Excel misreads all that is not ASCII
    if (type != compat::WkbType::NoGeometry)
      options.layerOptions << "GEOMETRY=AS_" + csvGeometryColumns(type).join("");
  }
  // A shapefile without geometry is just its .dbf.
  const bool isShapefile = driver_ == "ESRI Shapefile";
  if (lowerCase(staged_).ends_with(".dbf")) type = compat::WkbType::NoGeometry;
  const auto withExtension = [&](const char* extension) {
    return qt(utf8Of(pathOf(staged_).replace_extension(extension)));
  };
  const QgsCoordinateReferenceSystem stored =
      driver_ == "GPKG" && !crs.known() ? QgsCoordinateReferenceSystem::fromWkt(kPlaneWithoutCrs)
                                        : crs.qgis();
  QString used;
  const GdalErrors errors;
  std::unique_ptr<QgsVectorFileWriter> writer(QgsVectorFileWriter::create(
      isShapefile ? withExtension(".shp") : qt(staged_), fields, type, stored, {}, options,
      QgsFeatureSink::RegeneratePrimaryKey, &used));
  if (writer->hasError() != QgsVectorFileWriter::NoError)
    throw failure(writer->errorMessage().toStdString());
  if (isShapefile) used = withExtension(type == compat::WkbType::NoGeometry ? ".dbf" : ".shp");
  if (!used.isEmpty()) written_ = used.toStdString();
  return writer;
}

void VectorFile::closed(const LayerTotals& written, const Metadata& metadata, Monitor& monitor) {
  // QGIS adds a format's usual extension to any other, as in a.json.geojson.
  if (written_ != staged_ && written_.starts_with(staged_) && !driver_.startsWith("MapInfo") &&
      QFile::rename(qt(written_), qt(staged_))) {
    written_ = staged_;
  }
  // Some drivers write their extension in small letters, however it was given.
  if (!QFileInfo::exists(qt(written_))) {
    const std::string extension = lowerCase(utf8Of(pathOf(written_).extension()));
    written_ = utf8Of(pathOf(written_).replace_extension(extension));
  }
  if (driver_ == "GPKG" && !metadata.empty()) {
    const GdalErrors errors;
    if (const Dataset dataset = openDataset(written_, GDAL_OF_VECTOR | GDAL_OF_UPDATE)) {
      GDALSetMetadataItem(GDALDatasetGetLayer(dataset.get(), 0), kMetadataItem,
                          encodeMetadata(metadata).c_str(), nullptr);
    }
    if (!errors.first().empty()) throw failure(errors.first());
  }
  checkVectorFile(written_, table_, written, driver_ != "GPKG", monitor);
}

QString VectorFile::id() const {
  std::string file = destination_;
  if (written_ != staged_)
    file = utf8Of(pathOf(file).replace_filename(pathOf(written_).filename()));
  return qt(table_.empty() ? file : file + "|layername=" + table_);
}

Error VectorFile::failure(const std::string& reason) const {
  return writeFailure(destination_, reason);
}

}  // namespace orestat
