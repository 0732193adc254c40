#include "ui/layer_style.h"

#include <qgscolorramp.h>
#include <qgscolorrampshader.h>
#include <qgsgraduatedsymbolrenderer.h>
#include <qgslinesymbollayer.h>
#include <qgsprocessingcontext.h>
#include <qgsrasterlayer.h>
#include <qgsrastershader.h>
#include <qgssinglebandpseudocolorrenderer.h>
#include <qgssymbol.h>
#include <qgssymbollayer.h>
#include <qgsvectorlayer.h>

#include "geostat/samples/distribution.h"
#include "qgis_compat.h"
#include "ui/axis.h"
#include "ui/colours.h"

namespace orestat {
namespace {

QColor colourAt(Ramp ramp, double position) { return QColor::fromRgb(colourOn(ramp, position)); }

/// A few extreme grades must not take most of the ramp.
Axis scaleFor(Ramp ramp, double low, double high) {
  return ramp == Ramp::kProbability ? Axis{0, 1, 0.2} : Axis::around(low, high, 0, 1);
}

void styleRaster(QgsRasterLayer& layer, const LayerStyle& style) {
  constexpr int kStops = 8;
  const Ramp ramp = rampFor(style.attribute);
  double low = 0;
  double high = 0;
  layer.dataProvider()->cumulativeCut(1, 0.005, 0.995, low, high, {}, 250000);
  const Axis scale = scaleFor(ramp, low, high);
  QList<QgsColorRampShader::ColorRampItem> items;
  QgsGradientStopsList stops;
  for (int i = 0; i <= kStops; ++i) {
    const double position = real(i) / kStops;
    items.append({scale.value(position), colourAt(ramp, position),
                  qt(groupedNumber(scale.value(position)))});
    if (i > 0 && i < kStops) stops.append({position, colourAt(ramp, position)});
  }
  auto* colours = new QgsColorRampShader(
      scale.low, scale.high,
      new QgsGradientColorRamp(colourAt(ramp, 0), colourAt(ramp, 1), false, stops));
  colours->setColorRampItemList(items);
  auto* shader = new QgsRasterShader(scale.low, scale.high);
  shader->setRasterShaderFunction(colours);
  auto* renderer = new QgsSingleBandPseudoColorRenderer(layer.dataProvider(), 1, shader);
  renderer->setClassificationMin(scale.low);
  renderer->setClassificationMax(scale.high);
  layer.setRenderer(renderer);
}

/// In millimetres. Other symbols stay as they are.
void setLineWidth(QgsSymbol& symbol, double width) {
  if (auto* line = dynamic_cast<QgsSimpleLineSymbolLayer*>(symbol.symbolLayer(0))) {
    line->setWidth(width);
    line->setPenCapStyle(Qt::FlatCap);
  }
}

void styleVector(QgsVectorLayer& layer, const LayerStyle& style) {
  const int column = layer.fields().lookupField(qt(style.attribute));
  if (column < 0 || !layer.isSpatial()) return;
  constexpr long long kMostRead = 100000;
  std::vector<double> values;
  QgsFeature feature;
  auto features =
      layer.getFeatures(QgsFeatureRequest().setSubsetOfAttributes({column}).setLimit(kMostRead));
  bool hasNulls = layer.featureCount() > kMostRead;
  while (features.nextFeature(feature)) {
    const bool isNull = compat::isNull(feature.attribute(column));
    hasNulls = hasNulls || isNull;
    if (!isNull) values.push_back(feature.attribute(column).toDouble());
  }
  const Distribution spread(values);
  if (spread.empty()) return;
  const Ramp ramp = rampFor(style.attribute);
  std::vector<double> edges = scaleFor(ramp, spread.quantile(0.02), spread.quantile(0.98)).ticks();
  // The end classes stretch to take every feature, or some would not be drawn.
  edges.front() = std::min(edges.front(), layer.minimumValue(column).toDouble());
  edges.back() = std::max(edges.back(), layer.maximumValue(column).toDouble());
  QgsRangeList classes;
  for (std::size_t i = 0; i + 1 < edges.size(); ++i) {
    const QColor colour = colourAt(ramp, (real(i) + 0.5) / real(edges.size() - 1));
    QgsSymbol* symbol = QgsSymbol::defaultSymbol(layer.geometryType());
    symbol->setColor(colour);
    setLineWidth(*symbol, 1);
    // Dark edges would hide small blocks.
    if (layer.geometryType() == compat::kPolygonGeometry)
      symbol->symbolLayer(0)->setStrokeColor(colour);
    classes.append({edges[i], edges[i + 1], symbol,
                    qt(groupedNumber(edges[i]) + " – " + groupedNumber(edges[i + 1]))});
  }
  QString attribute = layer.fields().at(column).name();
  // A graduated renderer hides NULL, but unsampled core and barren holes must show. They take a
  // class of their own, at a whole number below every value.
  if (hasNulls && layer.geometryType() != compat::kPolygonGeometry) {
    const double none = std::floor(edges.front()) - 1;
    attribute =
        qt(compose("coalesce(%1, %2)", QgsExpression::quotedColumnRef(attribute).toStdString(),
                   exactNumber(none)));
    QgsSymbol* symbol = QgsSymbol::defaultSymbol(layer.geometryType());
    symbol->setColor(QColor(190, 190, 190));
    setLineWidth(*symbol, 0.15);
    classes.prepend({none, none, symbol, qt(i18n("No value"))});
  }
  layer.setRenderer(new QgsGraduatedSymbolRenderer(attribute, classes));
}

class Styler : public QgsProcessingLayerPostProcessorInterface {
 public:
  Styler(LayerStyle style, std::string history)
      : style_(std::move(style)), history_(std::move(history)) {}

  void postProcessLayer(QgsMapLayer* layer, QgsProcessingContext& /*context*/,
                        QgsProcessingFeedback* /*feedback*/) override {
    if (auto* raster = qobject_cast<QgsRasterLayer*>(layer)) styleRaster(*raster, style_);
    if (auto* vector = qobject_cast<QgsVectorLayer*>(layer)) styleVector(*vector, style_);
    if (!style_.title.empty()) layer->setName(qt(style_.title));
    QgsLayerMetadata metadata = layer->metadata();
    metadata.setTitle(layer->name());
    metadata.setAbstract(qt(history_));
    metadata.setHistory(qt(history_).split('\n'));
    layer->setMetadata(metadata);
    layer->triggerRepaint();
  }

 private:
  LayerStyle style_;
  std::string history_;
};

}  // namespace

QgsProcessingLayerPostProcessorInterface* newLayerStyler(LayerStyle style, std::string history) {
  return new Styler(std::move(style), std::move(history));
}

}  // namespace orestat
