#include "ui/shape_style.h"

#include <qgscategorizedsymbolrenderer.h>
#include <qgspallabeling.h>
#include <qgssymbol.h>
#include <qgssymbollayer.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerlabeling.h>

#include "geostat/base/numbers.h"
#include "geostat/base/text.h"
#include "qt_text.h"
#include "ui/colours.h"

namespace orestat {
namespace {

/// From the poorest up, by the cutoff in each one's name.
std::vector<std::string> destinationsOfOre(const QgsVectorLayer& layer, int column) {
  std::vector<std::string> destinations;
  for (const QVariant& value : layer.uniqueValues(column)) {
    if (value.toString() != "waste") destinations.push_back(value.toString().toStdString());
  }
  std::ranges::sort(destinations, {}, [](const std::string& destination) {
    return parseNumber(destination.substr(0, destination.find(' '))).value_or(kInfinity);
  });
  return destinations;
}

QgsRendererCategory categoryOf(const QgsVectorLayer& layer, const std::string& destination,
                               const QColor& fill, const QColor& edge) {
  QgsSymbol* symbol = QgsSymbol::defaultSymbol(layer.geometryType());
  symbol->setColor(fill);
  symbol->symbolLayer(0)->setStrokeColor(edge);
  return {qt(destination), symbol, qt(destination)};
}

QgsPalLayerSettings labelsOf(const QgsVectorLayer& layer, const std::string& destination) {
  // Three figures of each.
  const auto rounded = [](const char* column) {
    return compose(R"(format_number(round("%1", %2), max(0, %2)))", column,
                   compose(R"(2 - floor(log10(max(abs("%1"), 0.0001))))", column));
  };
  std::string text = R"('\n' || )" + rounded("tonnes") + " || ' t'";
  if (layer.fields().lookupField("grade_unit") >= 0) {
    text += R"( || coalesce('\n' || )" + rounded("grade") + R"( || ' ' || "grade_unit", ''))";
  }
  QgsPalLayerSettings labels;
  labels.isExpression = true;
  // A shape that is small in the view has room for its name alone. A section has no true scale.
  text = R"("name" || if(sqrt(area($geometry)) < @map_extent_width / 25, '', )" + text + ")";
  labels.fieldName = qt(compose(R"(if("%1" = 'waste', NULL, %2))", destination, text));
  labels.placement = decltype(labels.placement)::Horizontal;
  // Centred. Its name differs between versions, but project files hold its number.
  labels.multilineAlign = static_cast<decltype(labels.multilineAlign)>(1);
  QgsTextFormat format;
  format.setSize(8);
  format.buffer().setEnabled(true);
  format.buffer().setSize(0.6);
  labels.setFormat(format);
  return labels;
}

}  // namespace

void styleShapes(QgsVectorLayer& layer) {
  // A shapefile cuts the name to ten letters.
  const int column =
      std::max(layer.fields().lookupField("destination"), layer.fields().lookupField("destinatio"));
  if (column < 0) return;
  const QString name = layer.fields().at(column).name();
  const std::vector<std::string> destinations = destinationsOfOre(layer, column);
  QgsCategoryList categories;
  for (std::size_t i = destinations.size(); i-- > 0;) {
    const Colour fill = colourOn(Ramp::kGrade, real(i + 2) / real(destinations.size() + 1));
    categories.append(categoryOf(layer, destinations[i], QColor::fromRgb(fill), {30, 30, 30}));
  }
  // The holes and the blocks show through the waste.
  categories.append(categoryOf(layer, "waste", {200, 200, 200, 150}, {120, 120, 120}));
  layer.setRenderer(new QgsCategorizedSymbolRenderer(name, categories));
  layer.setLabeling(new QgsVectorLayerSimpleLabeling(labelsOf(layer, name.toStdString())));
  layer.setLabelsEnabled(true);
}

}  // namespace orestat
