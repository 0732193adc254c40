#include "plugin/desktop/replanning.h"

#include <qgsmaplayer.h>

#include <QDir>
#include <QFileInfo>
#include <QUrl>

#include "geostat/resources/deposit_kriging.h"
#include "io/deposit/deposit_file.h"
#include "plugin/desktop/ask.h"
#include "processing/catalogue.h"
#include "processing/framework/recipe.h"
#include "qt_text.h"

namespace orestat {
namespace {

/// The file that a layer's source names; empty for one on a server.
QString pathIn(const QString& source) {
  const QString text = "delimitedtext://";
  const QString path = source.startsWith(text) ? QUrl(source.mid(text.size())).toLocalFile()
                                               : source.section('|', 0, 0);
  return QString(path).replace('\\', '/');
}

QString withPath(const QString& source, const QString& path) {
  if (!source.startsWith("delimitedtext://"))
    return path + source.mid(source.section('|', 0, 0).size());
  return "delimitedtext://" + QString::fromLatin1(QUrl::fromLocalFile(path).toEncoded()) + "?" +
         source.section('?', 1);
}

/// Where a file may have gone, along with the result: to one of the project's layers, or to the
/// same place beside the result or the project. The path that ends most like the old one wins.
QString movedFile(const QString& old, const QString& result) {
  constexpr int kFoldersUp = 3;
  QStringList folders{QgsProject::instance()->homePath()};
  QDir beside = QFileInfo(result).dir();
  for (int up = 0; up < kFoldersUp && !result.isEmpty(); ++up) {
    folders << beside.path();
    beside.cdUp();
  }
  folders.removeAll({});
  for (QStringList tail = old.split('/', Qt::SkipEmptyParts); !tail.isEmpty(); tail.removeFirst()) {
    const QString ending = "/" + tail.join('/');
    for (const QgsMapLayer* layer : QgsProject::instance()->mapLayers()) {
      for (const Location& source : Location::ofLayer(*layer)) {
        if (qt(source.file).endsWith(ending) && QFileInfo(qt(source.file)).isFile())
          return qt(source.file);
      }
    }
    for (const QString& folder : folders) {
      if (QFileInfo(folder + ending).isFile()) return folder + ending;
    }
  }
  return {};
}

/// A result may come from anyone, and looking at it must not make QGIS call a server. So only the
/// project's own layers and local files are opened.
QString atHand(const QString& source, const QString& result) {
  for (const QgsMapLayer* layer : QgsProject::instance()->mapLayers()) {
    const QString own = layer->publicSource();
    if (source == own || source == layer->providerType() + "://" + own) return source;
  }
  // A temporary layer was recorded by its name, and may have been kept since.
  if (const auto named = QgsProject::instance()->mapLayersByName(source); named.size() == 1)
    return named.front()->id();
  const QString path = pathIn(source);
  if (!path.startsWith("//") && QFileInfo(path).isFile()) return source;
  if (const QString moved = movedFile(path, result); !moved.isEmpty())
    return withPath(source, moved);
  throw Error(i18n("'%1' is neither a layer of this project nor a file on this computer.",
                   source.toStdString()));
}

}  // namespace

Replanning replanningOf(const QgsMapLayer& result, Metadata metadata) {
  for (const Location& source : Location::ofLayer(result)) {
    if (metadata.contains(Recipe::kKey) || source.onServer() || !holdsDeposit(source.file))
      continue;
    return [file = source.file](Monitor& monitor) {
      return inspectionOf(openDeposit(file, monitor, false).model, monitor);
    };
  }
  const Recipe recipe = Recipe::parse(metadata[Recipe::kKey]);
  const std::optional<Algorithm> algorithm = algorithmNamed(recipe.algorithm);
  if (!algorithm || algorithm->group != Group::kEstimate)
    throw Error(i18n("The layer does not record how it was made."));
  QVariantMap values = recipe.parameters;
  values.remove("TARGETS");  // the plan does not depend on them
  for (const Parameter& parameter : algorithm->parameters) {
    if (parameter.kind < Parameter::kPointLayer) continue;
    QStringList sources = values.value(parameter.name).toStringList();
    for (QString& source : sources) source = atHand(source, pathIn(result.source()));
    if (!sources.isEmpty())
      values[parameter.name] = sources.size() == 1 ? QVariant(sources.front()) : QVariant(sources);
  }
  return [make = algorithm->run,
          question = ask(algorithm->parameters, values, readInputs)](Monitor& monitor) {
    QuietRun run(question, monitor);
    make(run);
    return run.kept;
  };
}

}  // namespace orestat
