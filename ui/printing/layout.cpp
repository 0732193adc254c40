#include "ui/printing/layout.h"

#include <qgslayertree.h>
#include <qgslayoutexporter.h>
#include <qgslayoutframe.h>
#include <qgslayoutitemmanualtable.h>
#include <qgslayoutitemmap.h>
#include <qgslayoutitempage.h>
#include <qgslayoutmanager.h>
#include <qgslayoutpagecollection.h>
#include <qgslayoutundostack.h>
#include <qgsmaplayerlegend.h>
#include <qgsprintlayout.h>
#include <qgsproject.h>
#include <qgsrenderer.h>
#include <qgsvectorlayer.h>

#include <QFileInfo>
#include <array>
#include <cmath>
#include <memory>

#include "geostat/base/error.h"
#include "qgis_layout_compat.h"
#include "ui/printing/sheet_layers.h"
#include "ui/report/table_columns.h"
#include "ui/report/typesetter.h"

namespace orestat {
namespace {

// Places are in millimetres on A3, and sizes of type in points. Larger paper enlarges them all.
constexpr Box kFrame = PrintedSheet::kFrame;
constexpr double kLeft = 12;
constexpr double kRight = 408;
constexpr double kSide = kFrame.high.x + 6;
constexpr double kBelow = kFrame.high.y + 17;
constexpr double kBottom = 288;
constexpr double kNotes = 232;
constexpr double kMillimetresInPoint = 25.4 / 72;

/// In millimetres, at one point.
double widthOf(const std::string& text) {
  return TextStyle(1000, true).widthOf(qt(text)) / 1000 * kMillimetresInPoint;
}

class SheetLayout {
 public:
  SheetLayout(QgsPrintLayout& layout, const PrintedSheet& sheet, std::vector<SheetLayer> layers)
      : layout_(layout), sheet_(sheet), layers_(std::move(layers)), zoom_(sheet.enlargement()) {}

  void fill() {
    layout_.initializeDefaults();
    const std::array papers{"A3", "A2", "A1", "A0"};
    const char* paper = papers.at(static_cast<std::size_t>(sheet_.paper));
    layout_.pageCollection()->page(0)->setPageSize(paper, QgsLayoutItemPage::Landscape);
    addLine("title", sheet_.title, {{kLeft, 9}, {kRight, 19}}, 20, true);
    addLine("subtitle", sheet_.subtitle, {{kLeft, 19.5}, {kRight, 26}}, 11);
    QgsLayoutItemMap& map = addMap();
    addBorders();
    addLegend(map);
    addScale(map, paper);
    addStatement();
    addNotes();
  }

 private:
  void place(QgsLayoutItem& item, const char* id, const Box& box) {
    item.setId(id);
    item.attemptSetSceneRect(
        {zoom_ * box.low.x, zoom_ * box.low.y, zoom_ * box.width(), zoom_ * box.height()});
  }

  template <typename Item>
  Item& add(const char* id, const Box& box) {
    auto* item = new Item(&layout_);
    layout_.addLayoutItem(item);
    place(*item, id, box);
    return *item;
  }

  [[nodiscard]] QgsTextFormat format(double points, bool isBold = false) const {
    return paperFormat(zoom_ * points, isBold);
  }

  QgsLayoutItemLabel& addLabel(const char* id, const QString& text, const Box& box,
                               const QgsTextFormat& type) {
    auto& label = add<QgsLayoutItemLabel>(id, box);
    label.setText(text);
    label.setHAlign(Qt::AlignLeft);
    compat::setFormat(label, type);
    return label;
  }

  /// Long words take smaller type, to stay on one line.
  QgsLayoutItemLabel& addLine(const char* id, const std::string& words, const Box& box,
                              double points, bool isBold = false,
                              Qt::AlignmentFlag side = Qt::AlignLeft) {
    const double fitting = 0.97 * box.width() / std::max(widthOf(words), 1e-3);
    QgsLayoutItemLabel& label = addLabel(id, literal(words), box,
                                         format(std::clamp(fitting, points / 2.5, points), isBold));
    label.setHAlign(side);
    label.setVAlign(Qt::AlignVCenter);
    return label;
  }

  QgsLayoutItemMap& addMap() {
    auto& map = add<QgsLayoutItemMap>("map", kFrame);
    map.setCrs(crsOf(sheet_));
    QList<QgsMapLayer*> layers;
    for (const SheetLayer& one : layers_) layers.append(one.layer);
    map.setLayers(layers);
    map.setKeepLayerSet(true);
    const Box& extent = sheet_.extent;
    map.zoomToExtent(QgsRectangle(extent.low.x, extent.low.y, extent.high.x, extent.high.y));
    map.setFrameEnabled(true);
    layout_.setReferenceMap(&map);

    QgsLayoutItemMapGrid& grid = *map.grid();
    using Side = decltype(QgsLayoutItemMapGrid::Left);
    grid.setEnabled(true);
    grid.setIntervalX(roundStep(extent.width() / 7));
    grid.setIntervalY(grid.intervalX());
    grid.setGridLineColor({120, 128, 136, 110});
    grid.setGridLineWidth(0.1 * zoom_);
    grid.setAnnotationEnabled(true);
    grid.setAnnotationTextFormat(format(8));
    grid.setAnnotationFrameDistance(1.5 * zoom_);
    grid.setAnnotationPrecision(grid.intervalX() < 1 ? 2 : 0);
    for (const Side side : {QgsLayoutItemMapGrid::Top, QgsLayoutItemMapGrid::Right})
      grid.setAnnotationDisplay(QgsLayoutItemMapGrid::HideAll, side);
    map.updateBoundingRect();
    return map;
  }

  /// What stands around the map's frame.
  void addBorders() {
    addLine("x title", sheet_.xTitle,
            {{kFrame.low.x, kFrame.high.y + 6}, {kFrame.high.x, kFrame.high.y + 11}}, 9, false,
            Qt::AlignHCenter);
    const Point middle{kLeft + 1, kFrame.centre().y};
    addLine("y title", sheet_.yTitle, {middle - Point{40, 2.5}, middle + Point{40, 2.5}}, 9, false,
            Qt::AlignHCenter)
        .setItemRotation(-90);
    const auto third = [](double part) {
      return Box{{kFrame.low.x + part * kFrame.width() / 3, kFrame.low.y - 6.5},
                 {kFrame.low.x + (part + 1) * kFrame.width() / 3, kFrame.low.y - 0.5}};
    };
    if (!sheet_.leftEnd.empty()) addLine("left end", sheet_.leftEnd, third(0), 9, true);
    if (!sheet_.facing.empty())
      addLine("facing", sheet_.facing, third(1), 9, false, Qt::AlignHCenter);
    if (!sheet_.rightEnd.empty())
      addLine("right end", sheet_.rightEnd, third(2), 9, true, Qt::AlignRight);
  }

  void addLegend(QgsLayoutItemMap& map) {
    auto& legend = add<QgsLayoutItemLegend>("legend", {{kSide, kFrame.low.y - 4}, {kRight, 190}});
    legend.setLinkedMap(&map);
    compat::listByHand(legend);
    legend.setBackgroundEnabled(false);
    legend.setBoxSpace(0);
    legend.setSymbolWidth(7 * zoom_);
    legend.setSymbolHeight(4 * zoom_);
    compat::setFormat(legend, compat::LegendPart::Subgroup, format(9, true));
    compat::setFormat(legend, compat::LegendPart::SymbolLabel, format(8.5));
    legend.setStyleMargin(compat::LegendPart::Subgroup, QgsLegendStyle::Top, 4 * zoom_);
    legend.setStyleMargin(compat::LegendPart::Symbol, QgsLegendStyle::Top, 1.6 * zoom_);
    QgsLayerTree& list = *legend.model()->rootGroup();
    list.removeAllChildren();
    // From the bottom up, but with the blocks' colours before the pale ones.
    std::vector<SheetLayer> listed(layers_.rbegin(), layers_.rend());
    if (listed.front().listing == SheetLayer::kOneLine) std::swap(listed[0], listed[1]);
    for (const SheetLayer& one : listed) {
      QgsLayerTreeLayer* node = list.addLayer(one.layer);
      if (one.listing == SheetLayer::kClasses) continue;
      // Pale blocks are mostly of the lowest colour.
      const bool isPale = one.layer == layers_.back().layer;
      const int key =
          isPale ? static_cast<int>(one.layer->renderer()->legendSymbolItems().size()) - 1 : 0;
      QgsMapLayerLegendUtils::setLegendNodeOrder(node, {key});
      QgsMapLayerLegendUtils::setLegendNodeUserLabel(node, key, one.layer->name());
      node->setCustomProperty("legend/title-style", "hidden");
      legend.model()->refreshLayerLegend(node);
    }
    legend.adjustBoxSize();
  }

  void addScale(QgsLayoutItemMap& map, const char* paper) {
    auto& bar = add<QgsLayoutItemScaleBar>(
        "scale bar", {{kSide - 1, kFrame.high.y - 17}, {kRight, kFrame.high.y - 6}});
    bar.setStyle("Single Box");
    bar.setLinkedMap(&map);
    bar.setUnits(compat::kMapUnits);
    bar.setUnitLabel(qt(sheet_.lengthUnit));
    bar.setTextFormat(format(8));
    bar.setHeight(2 * zoom_);
    bar.setLabelBarSpace(1.5 * zoom_);
    bar.setNumberOfSegmentsLeft(0);
    bar.setNumberOfSegments(2);
    bar.setUnitsPerSegment(roundStep(23 * sheet_.extent.width() / kFrame.width()));
    bar.resizeToMinimumWidth();
    // It follows the map if the user zooms that.
    addLabel(
        "scale",
        qt(i18n("1:%1 on %2", "[%format_number(item_variables('map')['map_scale'], 0)%]", paper)),
        {{kSide, kFrame.high.y - 5}, {kRight, kFrame.high.y}}, format(8.5));
  }

  void addStatement() {
    const TextTable& statement = sheet_.statement;
    const std::vector<ColumnStyle> styles = stylesOf(statement);
    // The width of all the columns at one point, with their margins.
    double width = 0;
    for (std::size_t c = 0; c < styles.size(); ++c) {
      double widest = widthOf(statement.headings[c]);
      for (const auto& row : statement.rows) widest = std::max(widest, widthOf(row[c]));
      width += widest + 0.4;
    }
    const double points = std::min(9.5, (kNotes - kLeft - 12) / width);
    const auto rowOf = [&](const std::vector<std::string>& cells, bool isBold,
                           const std::string& key) {
      QgsTableRow row;
      if (!statement.keys.empty()) row.append(QgsTableCell(QString(" ")));
      if (!key.empty()) row.last().setBackgroundColor(QColor(qt(key)));
      for (std::size_t c = 0; c < cells.size(); ++c) {
        // Spaces as wide as a digit and as a point line up the decimals.
        const QString room = qt(styles[c].roomAfter(cells[c]))
                                 .replace('0', QChar(0x2007))
                                 .replace('.', QChar(0x2008));
        row.append(QgsTableCell(qt(cells[c]) + room));
        row.last().setTextFormat(format(points, isBold));
        row.last().setHorizontalAlignment(styles[c].isFigures ? Qt::AlignRight : Qt::AlignLeft);
      }
      return row;
    };
    QgsTableContents contents{rowOf(statement.headings, true, {})};
    for (std::size_t r = 0; r < statement.rows.size(); ++r) {
      contents.append(rowOf(statement.rows[r], std::ranges::binary_search(statement.totals, r),
                            r < statement.keys.size() ? statement.keys[r] : ""));
    }
    auto* table = new QgsLayoutItemManualTable(&layout_);
    layout_.addMultiFrame(table);
    table->setContentTextFormat(format(points));
    table->setCellMargin(0.19 * points * zoom_);
    table->setVerticalGrid(false);
    table->setGridStrokeWidth(0.15 * zoom_);
    table->setGridColor({150, 158, 166});
    table->setTableContents(contents);
    auto* frame = new QgsLayoutFrame(&layout_, table);
    table->addFrame(frame);
    place(*frame, "statement", {{kLeft, kBelow}, {kNotes - 4, kBottom - 6}});
  }

  void addNotes() {
    const Box box{{kNotes, kBelow}, {kRight, kBottom}};
    const auto heightAt = [&](double points) {
      double lines = 0;
      for (const std::string& note : sheet_.notes)
        lines += std::ceil(points * widthOf(note) / box.width());
      return 1.4 * lines * points * kMillimetresInPoint;
    };
    double points = 8;
    while (points > 4 && heightAt(points) > box.height()) points -= 0.25;
    addLabel("notes", literal(join(sheet_.notes, "\n")), box, format(points));
    addLine("credit", sheet_.credit, {{kLeft, kBottom - 5}, {kNotes - 4, kBottom}}, 9);
  }

  QgsPrintLayout& layout_;
  const PrintedSheet& sheet_;
  std::vector<SheetLayer> layers_;
  double zoom_;
};

bool exported(QgsProject& project, QgsPrintLayout& layout, const QString& path) {
  const QString suffix = QFileInfo(path).suffix().toLower();
  if (suffix == "qgz") return project.write(path);
  QgsLayoutExporter exporter(&layout);
  // QGIS's own export has GDAL try to georeference the picture, and print an error.
  if (suffix == "png") return exporter.renderPageToImage(0, {}, 200).save(path);
  QgsLayoutExporter::PdfExportSettings settings;
  settings.textRenderFormat = Qgis::TextRenderFormat::AlwaysText;
  settings.appendGeoreference = false;
  settings.exportMetadata = false;
  return exporter.exportToPdf(path, settings) == QgsLayoutExporter::Success;
}

}  // namespace

QgsPrintLayout* addLayout(QgsProject& project, const PrintedSheet& sheet,
                          const QgsMapLayer* styledAs) {
  QgsLayoutManager& layouts = *project.layoutManager();
  QString name = qt(sheet.title);
  for (int number = 2; layouts.layoutByName(name) != nullptr; ++number)
    name = qt(compose("%1 %2", sheet.title, number));
  auto layout = std::make_unique<QgsPrintLayout>(&project);
  layout->setName(name);
  // Undo must not take the layout apart.
  layout->undoStack()->blockCommands(true);
  SheetLayout(*layout, sheet,
              addSheetLayers(project, sheet, qt(i18n("Layout: %1", name.toStdString())), styledAs))
      .fill();
  layout->undoStack()->blockCommands(false);
  QgsPrintLayout* added = layout.release();
  layouts.addLayout(added);
  return added;
}

std::string nameOf(const QgsPrintLayout& layout) { return layout.name().toStdString(); }

void exportSheet(const PrintedSheet& sheet, const std::string& path) {
  const QString suffix = QFileInfo(qt(path)).suffix().toLower();
  if (!QStringList{"pdf", "png", "qgz"}.contains(suffix)) {
    throw Error(
        i18n("A sheet cannot be written to '%1'. Give a name that ends in .pdf, .png or .qgz.",
             QFileInfo(qt(path)).fileName().toStdString()));
  }
  QgsProject project;
  QgsPrintLayout& layout = *addLayout(project, sheet);
  if (!sheet.crsWkt.empty()) project.setCrs(crsOf(sheet));
  project.layerTreeRoot()->setItemVisibilityCheckedRecursive(true);
  if (!exported(project, layout, qt(path))) {
    throw Error(i18n("'%1' could not be written. Check that its disk has room.",
                     QFileInfo(qt(path)).fileName().toStdString()));
  }
}

}  // namespace orestat
