#include "ui/hole_style.h"

#include <qgscategorizedsymbolrenderer.h>
#include <qgsmarkersymbol.h>
#include <qgspallabeling.h>
#include <qgssinglesymbolrenderer.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerlabeling.h>

#include "geostat/base/text.h"
#include "qt_text.h"
#include "ui/colours.h"

namespace orestat {
namespace {

QgsMarkerSymbol* newMark(Colour colour) {
  auto* mark = new QgsMarkerSymbol();
  mark->setColor(QColor::fromRgb(colour));
  mark->setSize(3.2);
  return mark;
}

}  // namespace

void styleRankedHoles(QgsVectorLayer& layer) {
  if (layer.fields().lookupField("pays") < 0) {
    layer.setRenderer(new QgsSingleSymbolRenderer(newMark(seriesColour(1))));
  } else {
    layer.setRenderer(new QgsCategorizedSymbolRenderer(
        "pays", {{1, newMark(seriesColour(1)), qt(i18n("Pays"))},
                 {0, newMark(0xbebebe), qt(i18n("Does not pay"))}}));
  }
  QgsTextFormat format;
  format.setSize(9);
  format.buffer().setEnabled(true);
  format.buffer().setSize(0.7);
  QgsPalLayerSettings labels;
  labels.fieldName = "rank";
  labels.dist = 1.6;
  labels.setFormat(format);
  layer.setLabeling(new QgsVectorLayerSimpleLabeling(labels));
  layer.setLabelsEnabled(true);
}

}  // namespace orestat
