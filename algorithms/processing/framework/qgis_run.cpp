#include "processing/framework/qgis_run.h"

#include <qgsapplication.h>
#include <qgsprocessingalgorithm.h>
#include <qgsprocessingfeedback.h>
#include <qgsproject.h>
#include <qgssettings.h>

#include <QDateTime>
#include <QThread>
#include <list>

#include "processing/framework/desktop_mode.h"
#include "processing/framework/destinations.h"
#include "processing/framework/provenance.h"
#include "processing/framework/recipe.h"
#include "processing/framework/recorded_units.h"
#include "processing/framework/run.h"
#include "qgis_compat.h"
#include "ui/printing/layout.h"
#include "ui/report/report_html.h"
#include "ui/report/report_pdf.h"

namespace orestat {
namespace {

/// A context has a limit of its own from QGIS 3.32.
int allowedThreads(const auto& context) {
  // qgis_process does not apply the desktop's setting by itself.
  int cap = QgsApplication::maxThreads();
  if (cap < 1) cap = QgsSettings().value("qgis/max_threads", -1).toInt();
  int cores = std::max(1, QThread::idealThreadCount());
  if constexpr (requires { context.maximumThreads(); }) {
    if (context.maximumThreads() > 0) cores = std::min(cores, context.maximumThreads());
  }
  return cap < 1 ? cores : std::min(cap, cores);
}

class QgisRun final : public Run {
 public:
  QgisRun(const Algorithm& algorithm, Inputs inputs, QgsProcessingContext& context,
          QgsProcessingFeedback& feedback)
      : Run(std::move(inputs), allowedThreads(context)),
        algorithm_(algorithm),
        context_(context),
        feedback_(feedback),
        destinations_(sources, context) {}

  /// Checks every destination before any work is done.
  void begin(const QgsProcessingAlgorithm& definitions, const QVariantMap& given,
             const QSet<QString>& readLater) {
    const bool noneNamed = std::ranges::none_of(algorithm_.parameters, [&](const Parameter& one) {
      return one.isDestination() && given.contains(one.name);
    });
    for (const Parameter& output : algorithm_.parameters) {
      if (!output.isDestination()) continue;
      QVariant value = given.value(output.name);
      if (output.madeByDefault && (noneNamed || (!output.isOptional && !value.isValid())))
        value = QgsProcessing::TEMPORARY_OUTPUT;
      destinations_.add(output, *definitions.parameterDefinition(output.name), value);
      if (readLater.contains(output.name) && !wants(output)) {
        destinations_.add(output, *definitions.parameterDefinition(output.name),
                          QgsProcessing::TEMPORARY_OUTPUT);
      }
    }
    std::map<std::string, std::string> files;
    for (const auto& [name, destination] : destinations_.all()) {
      const Location location = destination.location.value_or(Location());
      files[name] = location.onServer() || !location.table.empty() ? lowerCase(name) + ".gpkg"
                                                                   : location.file;
    }
    provenance_ = provenanceOf(algorithm_, *this, files);
    for (const char* key : {kRecordedLengthUnit, kRecordedThicknessUnit}) {
      if (const auto unit = recordedUnit(*this, key)) describeOutputs(key, exactNumber(*unit));
    }
  }

  /// Some outputs cannot be made from some inputs, such as a raster from a layer of targets.
  void requireWritten(const QSet<QString>& readLater) {
    for (const auto& [name, destination] : destinations_.all()) {
      if (destination.written || !readLater.contains(qt(name))) continue;
      throw Error(
          i18n("A later step of the model reads '%1', which '%2' does not make from these inputs. "
               "Link that step to another output.",
               destination.definition->description().toStdString(), algorithm_.name.str()));
    }
  }

  QVariantMap finish() {
    reportSkippedPolygons();
    for (RasterWriter& writer : rasters_) writer.close(*this);
    for (LayerWriter& writer : layers_) writer.close(*this);
    for (const std::function<void()>& complete : completions_) complete();
    destinations_.commit(*this);
    tellTitlesApart();
    for (const auto& [name, destination] : destinations_.all()) {
      if (!destination.written) continue;
      const QString id = destination.id();
      results_[qt(name)] = id;
      if (!styles_.contains(name) || !context_.willLoadLayerOnCompletion(id)) continue;
      auto& details = context_.layerToLoadOnCompletionDetails(id);
      if (details.name != destination.definition->description())
        styles_[name].title.clear();  // the user's own
      details.setPostProcessor(newLayerStyler(styles_[name], history()));
    }
    progress(1);
    return results_;
  }

  void info(const std::string& message) override {
    provenance_.log.push_back(message);
    feedback_.pushInfo(qt(forReader(message, algorithm_.parameters)));
  }
  void warn(const std::string& message) override { caution({message}); }
  void caution(const Caveat& caveat) override {
    if (std::ranges::count(provenance_.warnings, caveat.warning) > 0) return;
    provenance_.warnings.push_back(caveat.warning);
    caveats_.push_back(caveat);
    feedback_.pushWarning(qt(forReader(caveat.warning, algorithm_.parameters)));
  }
  void progress(double share) override {
    if (share < shown_ + 0.002 && share < 1) return;  // and so never backwards
    shown_ = share;
    feedback_.setProgress(100 * std::min(share, 1.0));
  }
  [[nodiscard]] bool cancelled() const override { return feedback_.isCanceled(); }

  [[nodiscard]] Frame frameFor(const Placement& input, const Crs& target) override {
    Frame frame(input, target, context_.transformContext(), *this);
    if (!frame.crs().known())
      destinations_.requireFormatsWithoutCrs(input.bounds.empty() ? Point() : input.bounds.high);
    return frame;
  }

  [[nodiscard]] std::string scratchFile() override { return destinations_.scratchFile(); }
  [[nodiscard]] const std::vector<std::string>& warnings() const override {
    return provenance_.warnings;
  }
  [[nodiscard]] std::vector<Caveat> caveats() const override { return caveats_; }
  void describeOutputs(const std::string& key, const std::string& value) override {
    metadata_[key] = value;
  }

  void describeOpenOutputs(const std::string& key, const std::string& value) override {
    ofOpenOutputs_[key] = value;
    Metadata all = ofOpenOutputs_;
    all.insert(metadata_.begin(), metadata_.end());
    for (RasterWriter& writer : rasters_) writer.setMetadata(kMetadataItem, encodeMetadata(all));
    for (LayerWriter& writer : layers_) {
      // A deposit model needs no recipe, and must hold no path.
      if (key != Recipe::kKey || &writer != deposit_) writer.setMetadata(key, value);
    }
  }
  void keep(std::shared_ptr<const Inspection> inspection) override {
    describeOpenOutputs(Recipe::kKey, Recipe::textOf(algorithm_, *this));
    for (auto& [name, style] : styles_) style.inspection = inspection;
  }

  [[nodiscard]] bool wants(const Parameter& output) const override {
    return destinations_.has(output);
  }

  RasterWriter& rasterWriter(const Parameter& output, const Grid& grid,
                             const std::vector<std::string>& bands, const Crs& crs,
                             LayerStyle style) override {
    if (style.attribute.empty()) style.attribute = bands.front();
    styles_[output.name] = std::move(style);
    const Destination& destination = use(output);
    RasterWriter& writer =
        rasters_.emplace_back(destination.staged, grid, bands, crs, destination.format);
    writer.setMetadata("ORESTAT", provenance_.product);
    if (!metadata_.empty()) writer.setMetadata(kMetadataItem, encodeMetadata(metadata_));
    return writer;
  }

  LayerWriter& layerWriter(const Parameter& output, const Schema& schema,
                           LayerStyle style) override {
    for (const Column& column : schema.columns) {
      if (column.type == Column::kReal) style.columns.push_back(column.name);
    }
    styles_[output.name] = std::move(style);
    Schema described = schema;
    described.metadata.insert(metadata_.begin(), metadata_.end());
    LayerWriter& writer = layers_.emplace_back(described, *use(output).layer, *this);
    if (output.kind == Parameter::kDepositOut) deposit_ = &writer;
    return writer;
  }

  void completeFile(const Parameter& output, Completion complete) override {
    const Destination& destination = use(output);
    completions_.emplace_back([&destination, complete = std::move(complete)] {
      complete(destination.staged, destination.id().toStdString());
    });
  }

  void writeText(const Parameter& output, const std::string& text) override {
    writeTextFile(use(output).staged, text);
  }
  void writeReport(const Parameter& output, const Report& report) override {
    reportSkippedPolygons();
    const ReportPieces pieces = report.complete(provenance_);
    const bool isPdf = lowerCase(use(output).id().toStdString()).ends_with(".pdf");
    writeText(output, isPdf ? pdfOf(pieces, *this) : htmlOf(pieces));
  }
  std::string writeLayout(const Parameter& output, const PrintedSheet& sheet) override {
    if (wants(output)) exportSheet(sheet, use(output).staged);
    stopIfCancelled();
    QgsProject* project = context_.project();
    const bool mayChange = project != nullptr && project->thread() == QThread::currentThread();
    return mayChange ? nameOf(*addLayout(*project, sheet)) : "";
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
  Destination& use(const Parameter& output) {
    if (!wants(output)) throw Error(i18n("%1 is needed. Give it a value.", output.name));
    Destination& destination = destinations_.all().at(output.name);
    destination.written = true;
    return destination;
  }

  /// Where outputs share a title, each but the first declared gains its own label.
  void tellTitlesApart() {
    std::set<std::string> taken;
    for (const Parameter& output : algorithm_.parameters) {
      const auto style = styles_.find(output.name);
      if (style != styles_.end() && !taken.insert(style->second.title).second)
        style->second.title += ": " + output.label.str();
    }
  }

  void reportSkippedPolygons() {
    for (const auto& [name, entry] : entries) {
      if (const auto* layer = std::get_if<Layer>(&entry.value)) layer->reportSkipped(*this);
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
  Destinations destinations_;
  std::list<RasterWriter> rasters_;
  std::list<LayerWriter> layers_;
  const LayerWriter* deposit_ = nullptr;
  std::vector<std::function<void()>> completions_;
  std::map<std::string, LayerStyle> styles_;
  Metadata metadata_;
  Metadata ofOpenOutputs_;
  Provenance provenance_;
  std::vector<Caveat> caveats_;
  QVariantMap results_;
  double shown_ = 0;
};

}  // namespace

QVariantMap runInQgis(const Algorithm& algorithm, const QgsProcessingAlgorithm& definitions,
                      Inputs inputs, const QVariantMap& given, const QSet<QString>& readLater,
                      QgsProcessingContext& context, QgsProcessingFeedback& feedback) {
  QgisRun run(algorithm, std::move(inputs), context, feedback);
  run.begin(definitions, given, readLater);
  algorithm.run(run);
  run.requireWritten(readLater);
  return run.finish();
}

}  // namespace orestat
