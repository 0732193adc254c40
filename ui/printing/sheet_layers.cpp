#include "ui/printing/sheet_layers.h"

#include <qgscategorizedsymbolrenderer.h>
#include <qgsfillsymbol.h>
#include <qgsgraduatedsymbolrenderer.h>
#include <qgslayertree.h>
#include <qgslinesymbol.h>
#include <qgsmarkersymbol.h>
#include <qgspallabeling.h>
#include <qgsproject.h>
#include <qgssinglesymbolrenderer.h>
#include <qgssymbollayer.h>
#include <qgsvectorfilewriter.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerlabeling.h>

#include <cmath>
#include <memory>
#include <set>

#include "geostat/classes/classes.h"
#include "geostat/samples/distribution.h"
#include "qt_text.h"
#include "ui/axis.h"
#include "ui/band_style.h"
#include "ui/report/resource_section.h"
#include "ui/report/typesetter.h"

namespace orestat {
namespace {

/// Beyond any value.
constexpr double kOpenEnd = 1e30;

QgsPolylineXY lineOf(const std::vector<Point>& points) {
  QgsPolylineXY line;
  for (const Point point : points) line.append({point.x, point.y});
  return line;
}

QgsGeometry geometryOf(const Polygon& polygon) {
  QgsMultiPolygonXY parts;
  for (const Ring& ring : polygon.rings) {
    if (signedArea(ring) >= 0 || parts.isEmpty()) parts.append(QgsPolygonXY());
    parts.last().append(lineOf(ring) << QgsPointXY(ring.front().x, ring.front().y));
  }
  return QgsGeometry::fromMultiPolygonXY(parts);
}

QgsFeature featureOf(const QgsGeometry& geometry, const QVector<QVariant>& cells) {
  QgsFeature feature;
  feature.setGeometry(geometry);
  feature.setAttributes(cells);
  return feature;
}

QVariant cellOf(double value) { return std::isfinite(value) ? QVariant(value) : QVariant(); }

/// One step of the colour scale.
struct Step {
  double low;
  double high;
  QColor colour;
  QString label;
};

std::vector<Step> evenSteps(const PrintedSheet& sheet, const Palette& palette) {
  std::vector<double> values;
  for (const PrintedSheet::Block& block : sheet.blocks) values.push_back(block.value);
  const Distribution spread(values);
  const Ramp ramp = rampFor(sheet.band);
  std::vector<double> edges = Axis{0, 1, 0.2}.ticks();
  if (ramp != Ramp::kProbability && !spread.empty()) {
    // A few extreme blocks must not take most of the colours.
    Axis scale = Axis::around(spread.quantile(0.02), spread.quantile(0.98), 0, 1);
    if (scale.ticks().size() <= 5) scale.step /= 2;
    edges = scale.ticks();
  }
  std::vector<Step> steps;
  for (std::size_t i = 0; i + 1 < edges.size(); ++i) {
    const Colour own = colourOn(ramp, (real(i) + 0.5) / real(edges.size() - 1));
    const double middle = (edges[i] + edges[i + 1]) / 2;
    steps.push_back({edges[i],
                     edges[i + 1],
                     QColor::fromRgb(palette ? palette(middle).value_or(own) : own),
                     {}});
  }
  return steps;
}

/// The end steps are open, since holes reach further than blocks do.
std::vector<Step> scaleOf(const PrintedSheet& sheet, const QgsMapLayer* styledAs) {
  std::vector<Step> steps;
  if (sheet.band == "class") {
    for (const int one : {kMeasured, kIndicated, kInferred, kUnclassified})
      steps.push_back(
          {one - 0.5, one + 0.5, QColor::fromRgb(classColour(one)), qt(titleOfClass(one))});
    return steps;
  }
  const auto* vector = qobject_cast<const QgsVectorLayer*>(styledAs);
  const auto* graduated = vector != nullptr
                              ? dynamic_cast<const QgsGraduatedSymbolRenderer*>(vector->renderer())
                              : nullptr;
  for (const QgsRendererRange& range : graduated != nullptr ? graduated->ranges() : QgsRangeList())
    steps.push_back({range.lowerValue(), range.upperValue(), range.symbol()->color(), {}});
  if (steps.empty())
    steps = evenSteps(sheet, styledAs != nullptr ? paletteOf(*styledAs) : Palette());
  std::ranges::sort(steps, std::greater(), &Step::low);
  for (Step& step : steps)
    step.label = qt(compose("%1 – %2", groupedNumber(step.low), groupedNumber(step.high)));
  if (steps.size() > 1 && rampFor(sheet.band) != Ramp::kProbability) {
    steps.front().label = qt(compose("> %1", groupedNumber(steps.front().low)));
    steps.back().label = qt(compose("≤ %1", groupedNumber(steps.back().high)));
  }
  steps.front().high = kOpenEnd;
  steps.back().low = -kOpenEnd;
  return steps;
}

QColor paled(const QColor& colour) {
  const auto pale = [](int channel) { return (channel + 4 * 250) / 5; };
  return {pale(colour.red()), pale(colour.green()), pale(colour.blue())};
}

/// QGIS 3 hands out a symbol as a plain pointer, and QGIS 4 as a smart one.
template <typename Symbol>
std::unique_ptr<QgsSymbol> simple(const QVariantMap& properties) {
  return std::unique_ptr<QgsSymbol>(Symbol::createSimple(properties));
}

class SheetLayers {
 public:
  SheetLayers(QgsProject& project, const PrintedSheet& sheet, const QgsMapLayer* styledAs)
      : project_(project),
        sheet_(sheet),
        steps_(scaleOf(sheet, styledAs)),
        zoom_(std::sqrt(sheet.enlargement())) {
    addHoles();
    addLines(sheet.leaders, i18n("From a hole to where it counts"),
             {{"color", "#000000"}, {"width", 0.25 * zoom_}, {"line_style", "dash"}});
    addLines(sheet.ground, sheet.groundTitle,
             {{"color", "#6b4423"}, {"width", 0.7 * zoom_}, {"joinstyle", "round"}});
    addAreas(sheet.shapes, i18n("Shapes"), outline("#000000", 0.45, "solid"), true);
    addAreas(sheet.boundary, i18n("Counted area"), outline("#cc79a7", 0.6, "dash"));
    addAreas(sheet.minedOut, i18n("Mined out"),
             simple<QgsFillSymbol>({{"style", "b_diagonal"}, {"color", "#444444"}}));
    addClasses();
    addBlocks(true);
    addBlocks(false);
  }

  std::vector<std::pair<std::unique_ptr<QgsVectorLayer>, SheetLayer::Listing>> all;

 private:
  /// `columns` is as a memory layer's address gives them. Null if there are no features.
  QgsVectorLayer* store(const std::string& title, const char* columns, QgsFeatureList features,
                        SheetLayer::Listing listing) {
    if (features.isEmpty()) return nullptr;
    QgsVectorLayer::LayerOptions options(project_.transformContext(), false);
    options.skipCrsValidation = true;
    QgsVectorLayer draft(columns, {}, "memory", options);
    // Like any section, they have no CRS unless they are of a plan.
    draft.setCrs(QgsCoordinateReferenceSystem::fromWkt(qt(sheet_.crsWkt)));
    draft.dataProvider()->addFeatures(features);
    QgsVectorFileWriter::SaveVectorOptions saving;
    saving.driverName = "GPKG";
    saving.layerName = "sheet";
    const QString file = project_.createAttachedFile("sheet.gpkg");
    QString failure;
    QgsVectorFileWriter::writeAsVectorFormatV3(&draft, file, project_.transformContext(), saving,
                                               &failure);
    auto layer = std::make_unique<QgsVectorLayer>(file, literal(title), "ogr", options);
    if (!layer->isValid() || layer->featureCount() != features.size()) {
      throw Error(
          i18n("The layout's layers could not be written to '%1'. Check that its disk has "
               "room. %2",
               file.toStdString(), failure.toStdString()));
    }
    layer->setCrs(draft.crs());
    return all.emplace_back(std::move(layer), listing).first.get();
  }

  [[nodiscard]] std::unique_ptr<QgsSymbol> outline(const QString& colour, double width,
                                                   const char* dashes) const {
    return simple<QgsFillSymbol>({{"style", "no"},
                                  {"outline_color", colour},
                                  {"outline_width", width * zoom_},
                                  {"outline_style", dashes},
                                  {"joinstyle", "round"}});
  }

  [[nodiscard]] std::unique_ptr<QgsSymbol> dot(const char* shape, const QColor& colour) const {
    return simple<QgsMarkerSymbol>(
        {{"name", shape},
         {"color", colour.name()},
         {"size", (sheet_.holes.size() > 600 ? 0.9 : 1.8) * zoom_},
         {"outline_color", "#000000"},
         {"outline_width", (sheet_.holes.size() > 600 ? 0.1 : 0.2) * zoom_}});
  }

  template <typename MakeSymbol>
  void colour(QgsVectorLayer& layer, MakeSymbol symbolOf) const {
    QgsRangeList ranges;
    for (const Step& step : steps_)
      ranges.append({step.low, step.high, symbolOf(step.colour).release(), step.label});
    layer.setRenderer(new QgsGraduatedSymbolRenderer("value", ranges));
  }

  void label(QgsVectorLayer& layer, double points, bool isArea) const {
    QgsPalLayerSettings labels;
    labels.fieldName = isArea ? "name" : "label";
    if (isArea) labels.placement = decltype(labels.placement)::Horizontal;
    labels.dist = 0.9 * zoom_;
    QgsTextFormat format = paperFormat(points * zoom_, isArea);
    format.buffer().setEnabled(true);
    format.buffer().setSize(0.5 * zoom_);
    labels.setFormat(format);
    layer.setLabeling(new QgsVectorLayerSimpleLabeling(labels));
    layer.setLabelsEnabled(true);
  }

  [[nodiscard]] double namePoints() const { return sheet_.holes.size() <= 120 ? 6 : 5; }

  void addHoles() {
    QgsFeatureList coloured;
    QgsFeatureList plain;
    QgsFeatureList barren;
    // The names of very many holes would hide the blocks, so those that show are spread evenly.
    constexpr double kMostOnA3 = 300;
    constexpr double kMillimetresApart = 14;
    const bool areMany = real(sheet_.holes.size()) > kMostOnA3 * sheet_.enlargement();
    const double side =
        kMillimetresApart / zoom_ * sheet_.extent.width() / PrintedSheet::kFrame.width();
    std::set<Point> labelled;
    for (const PrintedSheet::Hole& hole : sheet_.holes) {
      const bool isNamed =
          !areMany ||
          labelled.insert({std::floor(hole.at.x / side), std::floor(hole.at.y / side)}).second;
      (hole.thickness == 0      ? barren
       : std::isnan(hole.value) ? plain
                                : coloured)
          .append(featureOf(QgsGeometry::fromPointXY({hole.at.x, hole.at.y}),
                            {qt(hole.name), isNamed ? qt(hole.name) : QString(), cellOf(hole.value),
                             cellOf(hole.thickness)}));
    }
    const char* columns =
        "Point?field=name:string(0)&field=label:string(0)&field=value:double&field=thickness:"
        "double";
    if (auto* layer =
            store(i18n("Hole, in the blocks' colours"), columns, coloured, SheetLayer::kOneLine)) {
      colour(*layer, [&](const QColor& fill) { return dot("circle", fill); });
      label(*layer, namePoints(), false);
    }
    const auto addPlain = [&](const std::string& title, const QgsFeatureList& holes,
                              const char* shape) {
      QgsVectorLayer* layer = store(title, columns, holes, SheetLayer::kOneLine);
      if (layer == nullptr) return;
      layer->setRenderer(new QgsSingleSymbolRenderer(dot(shape, Qt::white).release()));
      label(*layer, namePoints(), false);
    };
    addPlain(coloured.isEmpty() ? i18n("Hole") : i18n("Hole without this value"), plain, "circle");
    addPlain(i18n("Barren hole"), barren, "cross2");
  }

  void addLines(const std::vector<std::vector<Point>>& lines, const std::string& title,
                const QVariantMap& style) {
    QgsFeatureList features;
    for (const std::vector<Point>& line : lines)
      features.append(featureOf(QgsGeometry::fromPolylineXY(lineOf(line)), {}));
    if (auto* layer = store(title, "LineString", features, SheetLayer::kOneLine))
      layer->setRenderer(new QgsSingleSymbolRenderer(simple<QgsLineSymbol>(style).release()));
  }

  QgsVectorLayer* storeAreas(const std::vector<PrintedSheet::Area>& areas, const std::string& title,
                             SheetLayer::Listing listing) {
    QgsFeatureList features;
    for (const PrintedSheet::Area& area : areas)
      features.append(featureOf(geometryOf(area.outline), {qt(area.name)}));
    return store(title, "MultiPolygon?field=name:string(0)", features, listing);
  }

  void addAreas(const std::vector<PrintedSheet::Area>& areas, const std::string& title,
                std::unique_ptr<QgsSymbol> symbol, bool isLabelled = false) {
    QgsVectorLayer* layer = storeAreas(areas, title, SheetLayer::kOneLine);
    if (layer == nullptr) return;
    layer->setRenderer(new QgsSingleSymbolRenderer(symbol.release()));
    if (isLabelled) label(*layer, 6, true);
  }

  /// Each line lies on a white one, so that it shows on any colour of the blocks.
  void addClasses() {
    QgsVectorLayer* layer =
        storeAreas(sheet_.classes, i18n("Limits of the classes"), SheetLayer::kClasses);
    if (layer == nullptr) return;
    QgsCategoryList categories;
    for (std::size_t i = sheet_.classes.size(); i-- > 0;) {
      const auto& area = sheet_.classes[i];
      std::unique_ptr<QgsSymbol> symbol = outline("#ffffff", 0.95, "solid");
      const QString colour = qt(hexOf(classColour(area.resourceClass)));
      symbol->appendSymbolLayer(outline(colour, 0.55, "solid")->takeSymbolLayer(0));
      const bool isLeftOut = area.resourceClass == kUnclassified;
      if (isLeftOut) {
        symbol = simple<QgsFillSymbol>({{"color", "190,190,190,190"},
                                        {"outline_color", "#777777"},
                                        {"outline_width", 0.2 * zoom_}});
      }
      categories.append({qt(area.name), symbol.release(),
                         qt(isLeftOut ? i18n("Unclassified: not in the table") : area.name)});
    }
    layer->setRenderer(new QgsCategorizedSymbolRenderer("name", categories));
  }

  void addBlocks(bool areOre) {
    QgsFeatureList features;
    for (const PrintedSheet::Block& block : sheet_.blocks) {
      if (block.isOre == areOre)
        features.append(featureOf(geometryOf(block.outline), {cellOf(block.value)}));
    }
    const bool isListed =
        areOre || std::ranges::none_of(sheet_.blocks, &PrintedSheet::Block::isOre);
    QgsVectorLayer* layer =
        store(areOre ? sheet_.bandTitle : i18n("Pale: not ore"), "MultiPolygon?field=value:double",
              features, isListed ? SheetLayer::kClasses : SheetLayer::kOneLine);
    if (layer == nullptr) return;
    colour(*layer, [&](const QColor& full) {
      // An edge of the same colour hides the seams between blocks.
      const QString name = (areOre ? full : paled(full)).name();
      return simple<QgsFillSymbol>(
          {{"color", name}, {"outline_color", name}, {"outline_width", 0.1}});
    });
  }

  QgsProject& project_;
  const PrintedSheet& sheet_;
  std::vector<Step> steps_;
  /// Symbols grow more slowly than the paper, so that a larger one has room for more labels.
  double zoom_;
};

}  // namespace

std::vector<SheetLayer> addSheetLayers(QgsProject& project, const PrintedSheet& sheet,
                                       const QString& name, const QgsMapLayer* styledAs) {
  SheetLayers made(project, sheet, styledAs);
  QgsLayerTreeGroup* group = project.layerTreeRoot()->addGroup(name);
  group->setItemVisibilityChecked(false);
  group->setExpanded(false);
  std::vector<SheetLayer> layers;
  for (auto& [layer, listing] : made.all) {
    layers.push_back({layer.get(), listing});
    group->addLayer(project.addMapLayer(layer.release(), false));
  }
  return layers;
}

QgsCoordinateReferenceSystem crsOf(const PrintedSheet& sheet) {
  return QgsCoordinateReferenceSystem::fromWkt(
      qt(!sheet.crsWkt.empty()
             ? sheet.crsWkt
             : compose(R"(LOCAL_CS["OreStat sheet",UNIT["%1",%2],AXIS["x",EAST],AXIS["y",NORTH]])",
                       sheet.lengthUnit == "ft" ? "foot" : "metre",
                       sheet.lengthUnit == "ft" ? "0.3048" : "1")));
}

QgsTextFormat paperFormat(double points, bool isBold) {
  // A project keeps one family, so this is the one that the computer has.
  QFont font(QFontInfo(paperFont()).family());
  font.setBold(isBold);
  QgsTextFormat format;
  format.setFont(font);
  if (isBold) format.setNamedStyle(QFontInfo(font).styleName());
  format.setSize(points);
  format.setColor({0x1c, 0x23, 0x2b});
  return format;
}

QString literal(const std::string& text) {
  return qt(text)
      .replace("[%", "[%char(91)%]%")
      .replace("$CURRENT_DATE", "[%char(36)%]CURRENT_DATE");
}

}  // namespace orestat
