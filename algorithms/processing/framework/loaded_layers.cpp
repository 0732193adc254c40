#include "processing/framework/loaded_layers.h"

#include <qgsprocessingcontext.h>
#include <qgsprocessingutils.h>
#include <qgsproviderregistry.h>
#include <qgsvectorlayer.h>

#include <QFile>
#include <QSemaphore>
#include <QThread>

#include "geostat/base/error.h"
#include "io/coordinates/crs.h"
#include "io/metadata.h"
#include "qt_text.h"
#include "system/files.h"
#include "ui/kept_inspection.h"

namespace orestat {
namespace {

bool reads(const QgsMapLayer& layer, const Location& output) {
  const QVariantMap parts =
      QgsProviderRegistry::instance()->decodeUri(layer.providerType(), layer.source());
  // Finding a layer's tables opens its file, so those of other files are passed over first.
  if (output.onServer() ? layer.providerType() != qt(output.provider)
                        : !sameFile(parts.value("path").toString().toStdString(), output.file))
    return false;
  return std::ranges::any_of(Location::ofLayer(layer),
                             [&](const Location& source) { return output.overwrites(source); });
}

std::vector<QgsMapLayer*> layersOf(const Location& output, QgsProcessingContext& context) {
  QList<QgsMapLayer*> all = context.temporaryLayerStore()->mapLayers().values();
  if (context.project() != nullptr) all += context.project()->mapLayers().values();
  std::vector<QgsMapLayer*> found;
  for (QgsMapLayer* layer : std::as_const(all)) {
    if (reads(*layer, output)) found.push_back(layer);
  }
  return found;
}

void reload(const std::vector<QPointer<QgsMapLayer>>& layers, const QString& file) {
  // As GDAL closes the old raster, it saves that one's statistics beside the new.
  const QString statistics = file + ".aux.xml";
  const bool isOurs = file.isEmpty() || QFile::exists(statistics);
  for (QgsMapLayer* layer : layers) {
    if (layer != nullptr && layer->dataProvider() != nullptr) layer->dataProvider()->reloadData();
  }
  if (!isOurs) QFile::remove(statistics);
  for (QgsMapLayer* layer : layers) {
    if (layer == nullptr) continue;
    KeptInspection::detach(*layer);
    layer->removeCustomProperty(kMetadataItem);
    // The bands, fields, extent and CRS may all have changed.
    layer->setDataSource(layer->source(), layer->name(), layer->providerType(),
                         QgsDataProvider::ProviderOptions{layer->transformContext()});
    layer->triggerRepaint();
  }
}

}  // namespace

void requireNotEdited(const Location& output, QgsProcessingContext& context) {
  for (const QgsMapLayer* layer : layersOf(output, context)) {
    const auto* vector = qobject_cast<const QgsVectorLayer*>(layer);
    if (vector == nullptr || !vector->isEditable()) continue;
    throw Error(
        i18n("The layer '%1' is being edited, and an output would replace it. Stop editing it, or "
             "choose another name.",
             layer->name().toStdString()));
  }
}

void openWithoutUndefinedCrs(const QString& id, QgsProcessingContext& context) {
  QgsMapLayer* layer = QgsProcessingUtils::mapLayerFromString(
      id, context, true, QgsProcessingUtils::LayerHint::Vector);
  if (layer != nullptr && layer->thread() == QThread::currentThread() && !Crs(layer->crs()).known())
    layer->setCrs({});
}

void reloadLayersOf(const Location& output, QgsProcessingContext& context) {
  std::map<QThread*, std::vector<QPointer<QgsMapLayer>>> byThread;
  for (QgsMapLayer* layer : layersOf(output, context))
    byThread[layer->thread()].emplace_back(layer);
  for (const auto& entry : byThread) {
    const auto done = std::make_shared<QSemaphore>();
    QMetaObject::invokeMethod(entry.second.front(),
                              [layers = entry.second, file = qt(output.file), done] {
                                reload(layers, file);
                                done->release();
                              });
    // A model's next step may read the layer. The wait ends, as its thread may be waiting for ours.
    constexpr int kMostMilliseconds = 10000;
    done->tryAcquire(1, kMostMilliseconds);
  }
}

}  // namespace orestat
