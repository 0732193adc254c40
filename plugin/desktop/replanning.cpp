#include "plugin/desktop/replanning.h"

#include <qgsmaplayer.h>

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

/// A result may come from anyone, and looking at it must not make QGIS call a server. So only the
/// project's own layers and local files are opened.
void requireAtHand(const QString& source) {
  for (const QgsMapLayer* layer : QgsProject::instance()->mapLayers()) {
    const QString own = layer->publicSource();
    if (source == own || source == layer->providerType() + "://" + own) return;
  }
  const QString text = "delimitedtext://";
  const QString path = source.startsWith(text) ? QUrl(source.mid(text.size())).toLocalFile()
                                               : source.section('|', 0, 0);
  const bool isOnNetwork = QString(path).replace('\\', '/').startsWith("//");
  if (isOnNetwork || !QFileInfo(path).isFile())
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
    for (const QString& source : values.value(parameter.name).toStringList()) requireAtHand(source);
  }
  return [make = algorithm->run,
          question = ask(algorithm->parameters, values, readInputs)](Monitor& monitor) {
    QuietRun run(question, monitor);
    make(run);
    return run.kept;
  };
}

}  // namespace orestat
