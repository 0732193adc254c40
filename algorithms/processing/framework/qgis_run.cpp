#include "processing/framework/qgis_run.h"

#include <qgsapplication.h>
#include <qgsmemoryproviderutils.h>
#include <qgsprocessingalgorithm.h>
#include <qgsprocessingfeedback.h>
#include <qgsproxyfeaturesink.h>
#include <qgssettings.h>
#include <qgsvectorlayer.h>

#include <QDateTime>
#include <QFileInfo>
#include <QRegularExpression>
#include <QTemporaryDir>
#include <QThread>
#include <list>

#include "io/staging.h"
#include "processing/framework/provenance.h"
#include "processing/framework/run.h"
#include "qgis_compat.h"

namespace orestat {
namespace {

int allowedThreads() {
  // qgis_process does not apply the desktop's setting by itself.
  int cap = QgsApplication::maxThreads();
  if (cap < 1) cap = QgsSettings().value("qgis/max_threads", -1).toInt();
  const int cores = std::max(1, QThread::idealThreadCount());
  return cap < 1 ? cores : std::min(cap, cores);
}

/// Where one output goes.
struct Destination {
  const QgsProcessingParameterDefinition* definition;
  QVariant value;
  /// The file, or what QGIS calls the layer.
  QString id{};
  /// Where the file is written first; empty for a layer in memory or in a database.
  std::string staged{};
  /// Holds a layer for a database until the run has succeeded.
  std::unique_ptr<QgsVectorLayer> pending{};
  std::optional<LayerStyle> style{};
  bool written = false;
};

class QgisRun final : public Run {
 public:
  QgisRun(const Algorithm& algorithm, Inputs inputs, QgsProcessingContext& context,
          QgsProcessingFeedback& feedback)
      : Run(std::move(inputs), allowedThreads()),
        algorithm_(algorithm),
        context_(context),
        feedback_(feedback) {}
  QgisRun(const QgisRun&) = delete;
  QgisRun& operator=(const QgisRun&) = delete;

  /// QGIS would otherwise try to load what was never written.
  ~QgisRun() override {
    auto layers = context_.layersToLoadOnCompletion();
    const auto before = layers.size();
    for (const auto& [name, destination] : destinations_) {
      if (!finished_ || !destination.written) layers.remove(destination.id);
    }
    if (layers.size() != before) context_.setLayersToLoadOnCompletion(layers);
  }

  /// Checks every destination before any work is done.
  void begin(const QgsProcessingAlgorithm& definitions, const QVariantMap& given) {
    for (const std::string& source : sources) staging_.protect(source);
    const bool noneNamed = std::ranges::none_of(algorithm_.parameters, [&](const Parameter& one) {
      return one.isDestination() && given.contains(one.name);
    });
    std::map<std::string, std::string> files;
    for (const Parameter& output : algorithm_.parameters) {
      if (!output.isDestination()) continue;
      QVariant value = given.value(output.name);
      if (output.madeByDefault && (noneNamed || (!output.isOptional && !value.isValid())))
        value = QgsProcessing::TEMPORARY_OUTPUT;
      if (plainText(value).isEmpty()) continue;
      Destination& destination =
          destinations_[output.name] = {definitions.parameterDefinition(output.name), value};
      resolve(output, destination);
      files[output.name] = destination.staged.empty() ? lowerCase(output.name) + ".gpkg"
                                                      : destination.id.toStdString();
    }
    provenance_ = provenanceOf(algorithm_, *this, files);
  }

  QVariantMap finish() {
    for (RasterWriter& writer : rasters_) writer.close();
    for (LayerWriter& writer : layers_) writer.close();
    stopIfCancelled();
    for (auto& [name, destination] : destinations_) {
      if (destination.pending) copyToDatabase(destination);
    }
    staging_.commit();
    for (auto& [name, destination] : destinations_) {
      if (!destination.written) continue;
      results_[qt(name)] = destination.id;
      if (!destination.style || !context_.willLoadLayerOnCompletion(destination.id)) continue;
      auto& details = context_.layerToLoadOnCompletionDetails(destination.id);
      if (details.name != destination.definition->description())
        destination.style->title.clear();  // the user's own
      details.setPostProcessor(newLayerStyler(*destination.style, history()));
    }
    finished_ = true;
    progress(1);
    return results_;
  }

  void info(const std::string& message) override {
    provenance_.log.push_back(message);
    feedback_.pushInfo(qt(message));
  }
  void warn(const std::string& message) override {
    if (std::ranges::count(provenance_.warnings, message) > 0) return;
    provenance_.warnings.push_back(message);
    feedback_.pushWarning(qt(message));
  }
  void progress(double share) override {
    if (share < shown_ + 0.002 && share < 1) return;  // and so never backwards
    shown_ = share;
    feedback_.setProgress(100 * std::min(share, 1.0));
  }
  [[nodiscard]] bool cancelled() const override { return feedback_.isCanceled(); }

  [[nodiscard]] Frame frameFor(const Placement& input, const Crs& target) override {
    return {input, target, context_.transformContext(), *this};
  }

  [[nodiscard]] std::string scratchFile() override {
    return scratch_.emplace_back(QgsProcessingUtils::tempFolder() + "/orestat-XXXXXX")
        .filePath("scratch")
        .toStdString();
  }

  [[nodiscard]] bool wants(const Parameter& output) const override {
    return destinations_.contains(output.name);
  }

  RasterWriter& rasterWriter(const Parameter& output, const Grid& grid,
                             const std::vector<std::string>& bands, const Crs& crs,
                             LayerStyle style) override {
    if (style.attribute.empty()) style.attribute = bands.front();
    RasterWriter& writer =
        rasters_.emplace_back(use(output, std::move(style)).staged, grid, bands, crs);
    writer.setMetadata("ORESTAT", provenance_.product);
    return writer;
  }

  LayerWriter& layerWriter(const Parameter& output, const Schema& schema,
                           LayerStyle style) override {
    Destination& destination = use(output, std::move(style));
    if (!destination.staged.empty()) return layers_.emplace_back(schema, destination.staged, *this);
    const auto open = [&](const QgsFields& fields, int wkbType) -> QgsFeatureSink* {
      const auto type = static_cast<compat::WkbType>(wkbType);
      if (isInMemory(destination)) return openSink(destination, fields, type, schema.crs.qgis());
      destination.pending.reset(
          QgsMemoryProviderUtils::createMemoryLayer({}, fields, type, schema.crs.qgis()));
      destination.pending->setCrs(schema.crs.qgis());
      return new QgsProxyFeatureSink(destination.pending->dataProvider());
    };
    return layers_.emplace_back(schema, open, *this);
  }

  void writeText(const Parameter& output, const std::string& text) override {
    writeTextFile(use(output, std::nullopt).staged, text);
  }
  void writeReport(const Parameter& output, const Report& report) override {
    writeText(output, report.html(provenance_));
  }
  void set(const Result& result, const Cell& value) override {
    if (std::ranges::count(algorithm_.results, std::string_view(result.name), &Result::name) == 0)
      return;
    const auto* number = std::get_if<double>(&value);
    const auto* whole = std::get_if<std::int64_t>(&value);
    QVariant& slot = results_[result.name];
    if (result.isText) slot = qt(textOf(value));
    if (whole != nullptr) slot = static_cast<qlonglong>(*whole);
    if (number != nullptr && std::isfinite(*number)) slot = *number;
  }

 private:
  [[nodiscard]] QString plainText(QVariant value) const {
    if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>()) {
      value = QVariant::fromValue(value.value<QgsProcessingOutputLayerDefinition>().sink);
    }
    if (value.userType() != qMetaTypeId<QgsProperty>()) return value.toString();
    return value.value<QgsProperty>().valueAsString(context_.expressionContext());
  }

  [[nodiscard]] bool isInMemory(const Destination& destination) const {
    const QString text = plainText(destination.value);
    return text == QgsProcessing::TEMPORARY_OUTPUT || text.startsWith("memory:");
  }

  void resolve(const Parameter& output, Destination& destination) {
    static const QRegularExpression kProvider(R"(^\w{3,}:)");
    const QString text = plainText(destination.value);
    const bool isLayer = output.kind == Parameter::kLayerOut || output.kind == Parameter::kTableOut;
    if (isLayer) {
      const bool appends =
          destination.value.value<QgsProcessingOutputLayerDefinition>().useRemapping();
      refuseInputTable(text);
      if (isInMemory(destination) || appends || kProvider.match(text).hasMatch()) return;
      if (QFileInfo(text).suffix().isEmpty()) {
        throw Error(i18n("%1 ('%2') has no extension to name its format. Add one, such as .gpkg.",
                         output.name, text.toStdString()));
      }
    }
    destination.id = output.kind == Parameter::kFileOut
                         ? QgsProcessingParameters::parameterAsFileOutput(
                               destination.definition, destination.value, context_)
                         : QgsProcessingParameters::parameterAsOutputLayer(
                               destination.definition, destination.value, context_);
    destination.staged = staging_.stage(destination.id.toStdString());
  }

  void refuseInputTable(const QString& uri) const {
    if (!uri.startsWith("ogr:")) return;
    const QgsDataSourceUri parts(uri.mid(4));
    const QFileInfo file(parts.database().isEmpty() ? uri.mid(4) : parts.database());
    for (const std::string& source : sources) {
      const QString table = qt(source).section('|', -1);
      if (!file.exists() || qt(source) != file.canonicalFilePath() + "|" + table) continue;
      if (parts.table().isEmpty() || table == parts.table().toLower()) {
        throw Error(i18n("'%1' is an input, and an output would replace it. Choose another name.",
                         uri.toStdString()));
      }
    }
  }

  Destination& use(const Parameter& output, std::optional<LayerStyle> style) {
    if (!wants(output)) throw Error(i18n("%1 is needed. Give it a value.", output.name));
    Destination& destination = destinations_.at(output.name);
    destination.written = true;
    destination.style = std::move(style);
    return destination;
  }

  QgsFeatureSink* openSink(Destination& destination, const QgsFields& fields, compat::WkbType type,
                           const QgsCoordinateReferenceSystem& crs) {
    QgsFeatureSink* sink = QgsProcessingParameters::parameterAsSink(
        destination.definition, destination.value, fields, type, crs, context_, destination.id,
        QgsFeatureSink::RegeneratePrimaryKey);
    // A layer in memory would otherwise be labelled as degrees.
    QgsMapLayer* layer = context_.temporaryLayerStore()->mapLayer(destination.id);
    if (layer != nullptr && !crs.isValid()) layer->setCrs(crs);
    return sink;
  }

  void copyToDatabase(Destination& destination) {
    QgsVectorLayer& layer = *destination.pending;
    const std::unique_ptr<QgsFeatureSink> sink(
        openSink(destination, layer.fields(), layer.wkbType(), layer.crs()));
    QgsFeatureIterator features = layer.getFeatures();
    if (!sink || !sink->addFeatures(features, QgsFeatureSink::FastInsert) || !sink->flushBuffer()) {
      throw writeFailure(destination.id.toStdString(), sink ? sink->lastError().toStdString() : "");
    }
  }

  [[nodiscard]] std::string history() const {
    std::vector<std::string> lines{
        provenance_.product + ", " +
            QDateTime::currentDateTime().toString(Qt::ISODate).toStdString(),
        provenance_.command};
    lines.insert(lines.end(), provenance_.warnings.begin(), provenance_.warnings.end());
    lines.insert(lines.end(), provenance_.log.begin(), provenance_.log.end());
    return join(lines, "\n");
  }

  const Algorithm& algorithm_;
  QgsProcessingContext& context_;
  QgsProcessingFeedback& feedback_;
  // The writers come after what they write into, so that they close first.
  Staging staging_;
  std::list<QTemporaryDir> scratch_;
  std::map<std::string, Destination> destinations_;
  std::list<RasterWriter> rasters_;
  std::list<LayerWriter> layers_;
  Provenance provenance_;
  QVariantMap results_;
  double shown_ = 0;
  bool finished_ = false;
};

}  // namespace

QVariantMap runInQgis(const Algorithm& algorithm, const QgsProcessingAlgorithm& definitions,
                      Inputs inputs, const QVariantMap& given, QgsProcessingContext& context,
                      QgsProcessingFeedback& feedback) {
  QgisRun run(algorithm, std::move(inputs), context, feedback);
  run.begin(definitions, given);
  algorithm.run(run);
  return run.finish();
}

}  // namespace orestat
