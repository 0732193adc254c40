#include "plugin/desktop/keeping.h"

#include <qgsprocessingutils.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include <QApplication>
#include <QDir>
#include <QFileDialog>
#include <QMessageBox>
#include <QRegularExpression>
#include <QScopeGuard>

#include "io/destinations/location.h"
#include "io/destinations/staging.h"
#include "io/destinations/vector_file.h"
#include "io/layers/layer_writer.h"
#include "qt_text.h"

namespace orestat {
namespace {

/// Empty for a layer in memory or on a server.
QString fileOf(const QgsMapLayer& layer) {
  const std::vector<Location> sources = Location::ofLayer(layer);
  return sources.empty() || layer.providerType() == "memory" ? QString() : qt(sources.front().file);
}

QString unusedPath(const QDir& folder, const QString& title, const QString& suffix) {
  static const QRegularExpression kNotWord(R"(\W+)",
                                           QRegularExpression::UseUnicodePropertiesOption);
  const QString words = title.split(kNotWord, Qt::SkipEmptyParts).join('_').left(60);
  const QString stem = words.isEmpty() ? "result" : words;
  QString path = folder.filePath(stem + "." + suffix);
  for (int number = 2; QFileInfo::exists(path); ++number)
    path = folder.filePath(QStringLiteral("%1_%2.%3").arg(stem, QString::number(number), suffix));
  return path;
}

void writeGeoPackage(const QgsVectorLayer& layer, const std::string& path,
                     const std::string& staged) {
  const std::unique_ptr<QgsVectorLayer> whole(layer.clone());
  whole->setSubsetString({});
  const Layer source = Layer::snapshotOf(*whole, false);
  Monitor unheard;
  VectorFile file(path, staged);
  LayerWriter writer({layer.isSpatial() ? Schema::kAsSource : Schema::kTable,
                      Crs(layer.crs()),
                      {},
                      &source,
                      source.metadata()},
                     file, unheard);
  source.forEach({}, unheard, [&](const Feature& feature) { writer.add({}, {}, &feature); });
  writer.close(unheard);
}

void keep(QgsMapLayer& layer, const QDir& folder) {
  auto* vector = qobject_cast<QgsVectorLayer*>(&layer);
  if (layer.isEditable())
    throw Error(i18n("'%1' is being edited. Stop editing it, and keep it again.",
                     layer.name().toStdString()));
  const QString file = fileOf(layer);
  const QString path =
      unusedPath(folder, layer.name(), file.isEmpty() ? "gpkg" : QFileInfo(file).suffix());
  Staging staging;
  const std::string staged = staging.stage(path.toStdString());
  if (file.isEmpty()) {
    writeGeoPackage(*vector, path.toStdString(), staged);
  } else {
    // A file such as a.tif.aux.xml holds what its format cannot.
    const QFileInfo own(file);
    for (const QFileInfo& part :
         own.dir().entryInfoList({own.completeBaseName() + ".*"}, QDir::Files)) {
      if (part.fileName().endsWith("-shm")) continue;
      const QFileInfo target(qt(staged));
      QFile source(part.filePath());
      if (!source.copy(target.dir().filePath(target.completeBaseName() +
                                             part.fileName().mid(own.completeBaseName().size()))))
        throw writeFailure(path.toStdString(), source.errorString().toStdString());
    }
  }
  staging.commit([] {});

  const QgsCoordinateReferenceSystem crs = layer.crs();
  const QString filter = vector != nullptr ? vector->subsetString() : QString();
  layer.setDataSource(path, layer.name(), vector != nullptr ? "ogr" : "gdal",
                      QgsDataProvider::ProviderOptions{layer.transformContext()});
  layer.setCrs(crs);
  if (!filter.isEmpty()) vector->setSubsetString(filter);
  layer.triggerRepaint();
  QgsProject::instance()->setDirty();
}

}  // namespace

bool isTemporaryResult(const QgsMapLayer& layer) {
  return layer.isValid() && layer.metadata().abstract().startsWith("OreStat") &&
         (layer.providerType() == "memory" ||
          QDir::cleanPath(fileOf(layer))
              .startsWith(QDir::cleanPath(QgsProcessingUtils::tempFolder()) + "/"));
}

std::size_t keepResults(const QString& folder) {
  std::size_t kept = 0;
  for (QgsMapLayer* layer : QgsProject::instance()->mapLayers()) {
    if (!isTemporaryResult(*layer)) continue;
    keep(*layer, folder);
    ++kept;
  }
  return kept;
}

void askToKeepResults(QWidget& parent) {
  const auto say = [&](QMessageBox::Icon icon, const std::string& text) {
    auto* box = new QMessageBox(icon, "OreStat", qt(text), QMessageBox::Ok, &parent);
    box->setObjectName("orestatKept");
    box->setTextFormat(Qt::PlainText);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
  };
  const QList<QgsMapLayer*> layers = QgsProject::instance()->mapLayers().values();
  if (std::ranges::none_of(layers,
                           [](const QgsMapLayer* layer) { return isTemporaryResult(*layer); }))
    return say(QMessageBox::Information, i18n("The project has no temporary result of OreStat's."));
  const QString folder = QFileDialog::getExistingDirectory(
      &parent, qt(i18n("Keep the temporary results in this folder")),
      QgsProject::instance()->homePath());
  if (folder.isEmpty()) return;
  try {
    QApplication::setOverrideCursor(Qt::WaitCursor);
    const auto restore = qScopeGuard([] { QApplication::restoreOverrideCursor(); });
    say(QMessageBox::Information,
        i18n("%1 layers are saved in %2. Now save the project. Reports are not among them.",
             keepResults(folder), QDir::toNativeSeparators(folder).toStdString()));
  } catch (const Error& failure) {
    say(QMessageBox::Warning, failure.what());
  }
}

}  // namespace orestat
