#include "ui/rock_style.h"

#include <qgscategorizedsymbolrenderer.h>
#include <qgscolorrampshader.h>
#include <qgsrasterlayer.h>
#include <qgsrastershader.h>
#include <qgssinglebandpseudocolorrenderer.h>
#include <qgssymbol.h>
#include <qgssymbollayer.h>
#include <qgsvectorlayer.h>

#include <algorithm>
#include <array>

#include "geostat/deposit/rock_names.h"
#include "qgis_compat.h"
#include "ui/band_style.h"

namespace orestat {
namespace {

/// Pale enough for holes and contacts to show on them.
QColor rockColour(std::size_t index) {
  static constexpr std::array<QRgb, 12> kColours{0x88ccee, 0xcc6677, 0xddcc77, 0x44aa99,
                                                 0xaa88cc, 0xee9955, 0x99bb55, 0x6688cc,
                                                 0xeeaacc, 0xaa8866, 0xaaddcc, 0xbbbbbb};
  return QColor::fromRgb(kColours[index % kColours.size()]);
}

bool colourRaster(QgsRasterLayer& layer, const std::vector<std::string>& bands) {
  const std::vector<std::string> names = rocksAmong(bands);
  if (names.empty()) return false;
  const std::vector<double> numbers = rockNumbers(names);
  QList<QgsColorRampShader::ColorRampItem> items;
  for (std::size_t k = 0; k < names.size(); ++k)
    items.append({numbers[k], rockColour(k), qt(names[k])});
  auto* colours = new QgsColorRampShader(numbers.front(), numbers.back());
  colours->setColorRampType(compat::kExactColours);
  colours->setColorRampItemList(items);
  auto* shader = new QgsRasterShader(numbers.front(), numbers.back());
  shader->setRasterShaderFunction(colours);
  const auto band = std::find(bands.begin(), bands.end(), kRockBand) - bands.begin();
  layer.setRenderer(new QgsSingleBandPseudoColorRenderer(layer.dataProvider(),
                                                         static_cast<int>(band) + 1, shader));
  return true;
}

bool colourFeatures(QgsVectorLayer& layer) {
  const int column = layer.fields().lookupField(kRockBand);
  if (column < 0 || layer.fields().at(column).isNumeric()) return false;
  std::vector<std::string> names;
  for (const QVariant& value : layer.uniqueValues(column)) {
    if (!compat::isNull(value)) names.push_back(value.toString().toStdString());
  }
  sortRocks(names);
  QgsCategoryList categories;
  for (std::size_t k = 0; k < names.size(); ++k) {
    QgsSymbol* symbol = QgsSymbol::defaultSymbol(layer.geometryType());
    symbol->setColor(rockColour(k));
    symbol->symbolLayer(0)->setStrokeColor(rockColour(k).darker(130));
    categories.append({qt(names[k]), symbol, qt(names[k])});
  }
  layer.setRenderer(new QgsCategorizedSymbolRenderer(kRockBand, categories));
  return true;
}

}  // namespace

bool colourByRock(QgsMapLayer& layer, const std::vector<std::string>& bands) {
  if (auto* raster = qobject_cast<QgsRasterLayer*>(&layer)) return colourRaster(*raster, bands);
  auto* vector = qobject_cast<QgsVectorLayer*>(&layer);
  return vector != nullptr && colourFeatures(*vector);
}

bool followsRock(const QgsMapLayer& layer, const std::string& band) {
  std::vector<std::string> names = bandsOfResult(layer);
  if (const auto* vector = qobject_cast<const QgsVectorLayer*>(&layer)) {
    names.clear();
    for (const QString& name : vector->fields().names()) names.push_back(name.toStdString());
  }
  // The targets' own columns come before the estimate, and one of them may be a rock.
  const auto rock =
      std::find(std::find(names.begin(), names.end(), "estimate"), names.end(), kRockBand);
  return std::find(rock, names.end(), band) != names.end();
}

}  // namespace orestat
