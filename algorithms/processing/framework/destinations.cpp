#include "processing/framework/destinations.h"

#include <qgsprocessingcontext.h>
#include <qgsprocessingutils.h>

#include <QFileInfo>

#include "io/dataset.h"
#include "io/destinations/server_table.h"
#include "io/gdal_errors.h"
#include "io/layers/layer_writer.h"
#include "processing/framework/context_outputs.h"
#include "processing/framework/loaded_layers.h"

namespace orestat {
namespace {

QgsProcessingOutputLayerDefinition asDefinition(const QVariant& value) {
  return value.value<QgsProcessingOutputLayerDefinition>();
}

QString plainText(QVariant value, const QgsProcessingContext& context) {
  if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>())
    value = QVariant::fromValue(asDefinition(value).sink);
  if (value.userType() != qMetaTypeId<QgsProperty>()) return value.toString();
  return value.value<QgsProperty>().valueAsString(context.expressionContext());
}

/// Writes one row in a format that is seldom used, so that its refusal comes before the work.
void tryFormat(const std::string& file, bool isTable, const Crs& crs, Point place = {1, 1}) {
  const QFileInfo name(qt(file));
  const QTemporaryDir folder;
  if (QStringList{"gpkg", "csv", "shp"}.contains(name.suffix()) || !folder.isValid()) return;
  VectorFile trial(file, folder.filePath(name.fileName()).toStdString());
  Monitor unheard;
  LayerWriter writer({isTable ? Schema::kTable : Schema::kPoints, crs, {{"grade"}}}, trial,
                     unheard);
  writer.add({1.5}, isTable ? Outline() : Vertex{place});
  writer.close(unheard);
}

/// It holds more than its layer, so it can be neither in memory nor a table among others.
Location depositFile(const Parameter& output, const QString& text) {
  if (text == QgsProcessing::TEMPORARY_OUTPUT || text.startsWith("memory:"))
    return {"ogr", QgsProcessingUtils::generateTempFilename("deposit.gpkg").toStdString()};
  Location location = Location::ofDestination(text.toStdString());
  if (location.table.empty() && lowerCase(location.file).ends_with(".gpkg")) return location;
  throw Error(
      i18n("%1 is '%2', but a deposit model is a GeoPackage of its own. Give a file such as "
           "deposit.gpkg.",
           output.name, location.name()));
}

/// A plain path replaces the whole file, and it is easy to forget to name a table in it.
void requireOneTableAtMost(const std::string& file) {
  const QString suffix = QFileInfo(qt(file)).suffix().toLower();
  if (!QStringList{"gpkg", "sqlite", "xlsx", "ods"}.contains(suffix) || !isFile(file)) return;
  const GdalErrors ignored;
  const Dataset dataset = openDataset(file, GDAL_OF_VECTOR);
  std::vector<std::string> tables;
  for (int i = 0; dataset && i < GDALDatasetGetLayerCount(dataset.get()); ++i) {
    std::string name = OGR_L_GetName(GDALDatasetGetLayer(dataset.get(), i));
    if (!name.starts_with("gpkg") && name != "layer_styles") tables.push_back(std::move(name));
  }
  if (tables.size() < 2) return;
  throw Error(i18n(
      "'%1' holds several tables (%2), and replacing it would lose them. Name one table, as in "
      "%3|layername=result, or choose another file.",
      file, join(tables, ", "), QFileInfo(qt(file)).fileName().toStdString()));
}

}  // namespace

Destinations::Destinations(std::vector<Location> inputs, QgsProcessingContext& context)
    : inputs_(std::move(inputs)), context_(context) {
  for (const Location& input : inputs_) staging_.protect(input.file);
}

void Destinations::add(const Parameter& output, const QgsProcessingParameterDefinition& definition,
                       const QVariant& value) {
  const QString text = plainText(value, context_);
  if (text.isEmpty()) return;
  Destination destination{&definition, value, output.kind == Parameter::kTableOut};
  if (output.kind == Parameter::kFileOut || output.kind == Parameter::kRasterOut) {
    const QString path =
        output.kind == Parameter::kFileOut
            ? QgsProcessingParameters::parameterAsFileOutput(&definition, text, context_)
            : QgsProcessingParameters::parameterAsOutputLayer(&definition, text, context_);
    destination.location = {.file = path.toStdString()};
    requireHarmless(destination);
    destination.format = compat::chosenFormat(asDefinition(value));
    if (output.kind == Parameter::kRasterOut)
      requireRasterFormat(destination.location->file, destination.format);
    destination.staged = staging_.stage(destination.location->file);
  } else if (output.kind == Parameter::kDepositOut) {
    destination.location = depositFile(output, text);
    requireHarmless(destination);
    destination.staged = staging_.stage(destination.location->file);
    destination.layer =
        std::make_unique<VectorFile>(destination.location->file, destination.staged);
  } else if (text == QgsProcessing::TEMPORARY_OUTPUT || text.startsWith("memory:")) {
    destination.layer = temporaryLayer(definition, text, context_);
  } else {
    destination.location = Location::ofDestination(text.toStdString());
    destination.appends = asDefinition(value).useRemapping();
    Location& location = *destination.location;
    const QString table = asDefinition(value).createOptions.value("layerName").toString();
    if (location.table.empty() && !table.isEmpty()) location.table = table.toStdString();
    requireHarmless(destination);
    destination.layer = layerOutput(output, destination);
  }
  all_.emplace(output.name, std::move(destination));
}

void Destinations::requireFormatsWithoutCrs(Point place) const {
  for (const auto& [name, destination] : all_) {
    const Location location = destination.location.value_or(Location());
    if (destination.layer && !destination.appends && !location.onServer() && location.table.empty())
      tryFormat(location.file, destination.isTable, {}, place);
  }
}

void Destinations::requireHarmless(const Destination& destination) const {
  if (!destination.location) return;
  const Location& location = *destination.location;
  for (const Location& input : inputs_) {
    if (location.overwrites(input)) throw inputWouldBeReplaced(location.name());
  }
  if (!destination.appends) requireNotEdited(location, context_);
  // A table's own file is tried as it is opened.
  if (location.inDatabaseFile() && (location.table.empty() || destination.appends))
    requireUnlocked(location.file);
  for (const auto& [name, other] : all_) {
    if (!other.location) continue;
    // Rows cannot be added to a file while its other tables are being replaced.
    const bool lockedOut = destination.appends != other.appends && !location.onServer() &&
                           sameFile(location.file, other.location->file);
    if (lockedOut || location.overwrites(*other.location) || other.location->overwrites(location)) {
      throw Error(
          i18n("Two outputs would be written to '%1'. Give each its own name.", location.name()));
    }
  }
  if (location.table.empty() && !destination.appends) requireOneTableAtMost(location.file);
}

std::unique_ptr<LayerOutput> Destinations::layerOutput(const Parameter& output,
                                                       const Destination& destination) {
  const Location location = destination.location.value_or(Location());
  if (destination.appends)
    return addedRows(location, asDefinition(destination.value).remappingDefinition(), context_);
  if (location.onServer()) return std::make_unique<ServerTable>(location);
  if (!location.table.empty() && location.inDatabaseFile())
    return std::make_unique<DatabaseTable>(location, databaseFile(location), scratchFile());
  if (QFileInfo(qt(location.file)).suffix().isEmpty()) {
    throw Error(i18n("%1 ('%2') has no extension to name its format. Add one, such as .gpkg.",
                     output.name, location.file));
  }
  tryFormat(location.file, destination.isTable, Crs::ofEpsg(4326));
  return std::make_unique<VectorFile>(location.file, staging_.stage(location.file), location.table);
}

DatabaseFile& Destinations::databaseFile(const Location& location) {
  for (DatabaseFile& database : databases_) {
    if (sameFile(database.file(), location.file)) return database;
  }
  return databases_.emplace_back(location, staging_);
}

std::string Destinations::scratchFile() {
  return scratch_.emplace_back(QgsProcessingUtils::tempFolder() + "/orestat-XXXXXX")
      .filePath("scratch")
      .toStdString();
}

void Destinations::commit(const Monitor& monitor) {
  std::vector<LayerOutput*> layers;
  for (const auto& [name, destination] : all_) {
    if (!destination.written || !destination.layer) continue;
    // Added rows are the likeliest to be refused, so they go before anything else is final.
    layers.insert(destination.appends ? layers.begin() : layers.end(), destination.layer.get());
  }
  for (LayerOutput* layer : layers) layer->prepare(monitor);
  for (DatabaseFile& database : databases_) database.finishIfNew();
  monitor.stopIfCancelled();
  staging_.commit([&] {
    for (LayerOutput* layer : layers) layer->commit();
  });
  for (const auto& [name, destination] : all_) {
    if (destination.written && destination.location && !destination.appends)
      reloadLayersOf(*destination.location, context_);
    const QgsProcessingOutputLayerDefinition wish = asDefinition(destination.value);
    const bool isText =
        destination.definition->type() == QgsProcessingParameterFileDestination::typeName();
    if (!destination.written || isText || wish.destinationProject == nullptr) continue;
    if (destination.layer && destination.location && destination.location->inDatabaseFile())
      openWithoutUndefinedCrs(destination.id(), context_);
    context_.addLayerToLoadOnCompletion(
        destination.id(), {wish.destinationName.isEmpty() ? destination.definition->description()
                                                          : wish.destinationName,
                           wish.destinationProject, qt(name),
                           destination.layer ? QgsProcessingUtils::LayerHint::Vector
                                             : QgsProcessingUtils::LayerHint::Raster});
  }
}

}  // namespace orestat
