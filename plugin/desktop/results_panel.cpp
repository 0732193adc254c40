#include "plugin/desktop/results_panel.h"

#include <qgslayertree.h>
#include <qgslayertreeview.h>
#include <qgsmapcanvas.h>
#include <qgsmaplayerstylemanager.h>
#include <qgsmaptoolemitpoint.h>
#include <qgsvectorlayer.h>

#include <QAction>
#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QDockWidget>
#include <QListWidget>
#include <QMainWindow>
#include <QPushButton>
#include <QScrollArea>
#include <QTabWidget>
#include <QTimer>

#include "plugin/desktop/keeping.h"
#include "plugin/desktop/replanning.h"
#include "plugin/desktop/result_overlay.h"
#include "plugin/desktop/result_question.h"
#include "plugin/desktop/tonnage_page.h"
#include "qt_text.h"
#include "ui/bands.h"
#include "ui/kept_inspection.h"
#include "ui/results/block_view.h"
#include "ui/rock_style.h"
#include "ui/widgets/background.h"
#include "ui/widgets/named.h"

namespace orestat {
namespace {

/// Turns the result on, and turns off the results that lie over it.
void bringIntoView(const QgsMapLayer& result) {
  const QgsLayerTree& tree = *QgsProject::instance()->layerTreeRoot();
  for (const QgsMapLayer* layer : tree.layerOrder()) {
    QgsLayerTreeLayer* node = tree.findLayer(layer->id());
    if (node == nullptr) continue;
    if (layer == &result) return node->setItemVisibilityCheckedParentRecursive(true);
    if (!bandsOfResult(*layer).empty() && layer->extent().intersects(result.extent()))
      node->setItemVisibilityChecked(false);
  }
}

class ResultsPanel : public QDockWidget {
 public:
  ResultsPanel(QgsMapCanvas& canvas, QgsLayerTreeView& layerTree, QWidget* window,
               std::function<void(QgsPrintLayout*)> onLayout)
      : QDockWidget(qt(i18n("OreStat Results")), window),
        layerTree_(layerTree),
        overlay_(new ResultOverlay(canvas)),
        tool_(new QgsMapToolEmitPoint(&canvas)),
        tonnage_(new TonnagePage(
            canvas, *overlay_, [this] { noteBusy(); }, std::move(onLayout))) {
    setObjectName("orestatResults");
    layOut();
    QgsProject* project = QgsProject::instance();
    // A new layer has its name and styles only after it is added.
    const auto relist = [this] { QTimer::singleShot(0, this, [this] { listLayers(); }); };
    connect(project, &QgsProject::layersAdded, this, relist);
    connect(project, &QgsProject::layersRemoved, this, relist);
    connect(project, qOverload<QgsMapLayer*>(&QgsProject::layerWillBeRemoved), this,
            [this](QgsMapLayer* layer) {
              if (layer == layer_) choose(nullptr);
            });
    connect(&layerTree, &QgsLayerTreeView::currentLayerChanged, this, [this](QgsMapLayer* layer) {
      if (layer != nullptr && layers_->findData(layer->id()) >= 0) choose(layer);
    });
    connect(layers_, qOverload<int>(&QComboBox::activated), this, [this, project] {
      choose(project->mapLayer(layers_->currentData().toString()));
      if (layer_) bringIntoView(*layer_);
    });
    connect(bands_, &QListWidget::currentItemChanged, this, [this](const QListWidgetItem* item) {
      if (item != nullptr && layer_)
        showBand(*layer_, item->data(Qt::UserRole).toString().toStdString());
    });
    connect(withSamples_, &QCheckBox::toggled, this, [this] { showStyle(); });
    connect(toggleViewAction(), &QAction::triggered, this, [this] { joinOtherPanels(); });
    connect(keep_, &QPushButton::clicked, this, [this] { askToKeepResults(*this); });
    tool_->setButton(inspect_);
    connect(inspect_, &QPushButton::clicked, this, [this](bool on) { useTool(on); });
    connect(tool_, &QgsMapToolEmitPoint::canvasClicked, this,
            [this](const QgsPointXY& point) { inspectAt(point); });
  }
  ResultsPanel(const ResultsPanel&) = delete;
  ResultsPanel& operator=(const ResultsPanel&) = delete;
  ~ResultsPanel() override {
    QgsProject::instance()->disconnect(this);
    delete overlay_;
    delete tool_;  // which takes itself off the canvas
  }

 protected:
  void showEvent(QShowEvent* /*event*/) override { listLayers(); }
  void hideEvent(QHideEvent* /*event*/) override {
    if (isVisible()) return;  // the window was only minimised
    useTool(false);
    choose(nullptr);
  }

 private:
  void layOut() {
    layers_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    layers_->setAccessibleName(qt(i18n("Result")));
    bands_->setAccessibleName(qt(i18n("Bands")));
    bands_->setFlow(QListView::LeftToRight);
    bands_->setWrapping(true);
    bands_->setResizeMode(QListView::Adjust);
    bands_->setGridSize({fontMetrics().averageCharWidth() * 21, fontMetrics().height() + 2});
    withSamples_->setText(qt(i18n("Samples on top, in the same colours")));
    withSamples_->setChecked(true);
    keep_->setText(qt(i18n("Keep")) + "…");
    keep_->setToolTip(
        qt(i18n("Saves OreStat's temporary layers in a folder, with all that they record.")));
    inspect_->setText(qt(i18n("Click a block on the map")));
    inspect_->setCheckable(true);
    auto* tabs = named<QTabWidget>("resultTabs");
    tabs->addTab(tonnage_, qt(i18n("Tonnes")));
    auto* blockPage = new QVBoxLayout(new QWidget());
    blockPage->setContentsMargins(4, 4, 4, 4);
    blockPage->addWidget(inspect_);
    blockPage->addWidget(block_, 1);
    tabs->addTab(blockPage->parentWidget(), qt(i18n("Block")));
    for (const auto signal : {&QTabWidget::currentChanged, &QTabWidget::tabBarClicked})
      connect(tabs, signal, this, [this](int tab) { useTool(tab == 1); });
    // On a small screen the panel scrolls, and never pushes the window past its edge.
    auto* scroller = new QScrollArea();
    scroller->setFrameShape(QFrame::NoFrame);
    scroller->setWidgetResizable(true);
    scroller->setMinimumWidth(54 * fontMetrics().averageCharWidth());
    setWidget(scroller);
    auto* column = new QVBoxLayout(new QWidget());
    column->setContentsMargins(4, 4, 4, 0);
    column->setSpacing(4);
    auto* top = new QHBoxLayout();
    top->addWidget(layers_, 1);
    top->addWidget(keep_);
    column->addLayout(top);
    for (QWidget* widget : std::vector<QWidget*>{bands_, withSamples_, tabs})
      column->addWidget(widget);
    scroller->setWidget(column->parentWidget());
  }

  /// The panel needs the window's whole height, so it joins its neighbours as a tab.
  void joinOtherPanels() {
    auto* window = qobject_cast<QMainWindow*>(parentWidget());
    if (window == nullptr || isFloating() || !isVisible()) return;
    for (QDockWidget* other :
         window->findChildren<QDockWidget*>(QString(), Qt::FindDirectChildrenOnly)) {
      if (other != this && other->isVisible() && !other->isFloating() &&
          window->dockWidgetArea(other) == window->dockWidgetArea(this))
        window->tabifyDockWidget(this, other);
    }
    raise();
  }

  void listLayers() {
    if (!isVisible()) return;
    std::vector<QgsMapLayer*> results;
    QgsMapLayer* wanted = layer_;
    // Of several new results, the one that is seen is chosen: the highest that is turned on.
    const QgsLayerTree& tree = *QgsProject::instance()->layerTreeRoot();
    const QList<QgsMapLayer*> fromTop = tree.layerOrder();
    std::vector order(fromTop.rbegin(), fromTop.rend());
    std::ranges::stable_sort(order, {}, [seen = tree.checkedLayers()](QgsMapLayer* layer) {
      return seen.contains(layer);
    });
    for (QgsMapLayer* layer : order) {
      if (bandsOfResult(*layer).empty()) continue;
      results.push_back(layer);
      const bool isNew = layers_->findData(layer->id()) < 0 && layer != layer_;
      if (wanted == nullptr || isNew) wanted = layer;
    }
    std::ranges::sort(results, {}, &QgsMapLayer::name);
    layers_->clear();
    for (const QgsMapLayer* layer : results) layers_->addItem(layer->name(), layer->id());
    if (!layer_ && std::ranges::count(results, layerTree_.currentLayer()) > 0)
      wanted = layerTree_.currentLayer();
    choose(wanted);
  }

  void choose(QgsMapLayer* layer) {
    if (!isVisible()) layer = nullptr;
    layers_->setCurrentIndex(layer != nullptr ? layers_->findData(layer->id()) : -1);
    if (layer != nullptr && layer == layer_) return;
    for (Background* work : {&planning_, &inspecting_}) work->cancel();
    watcher_ = std::make_unique<QObject>();
    layer_ = layer;
    inspection_.reset();
    withoutSamples_.clear();
    clicked_.reset();
    if (overlay_) overlay_->setLayer(layer);
    bands_->clear();
    block_->say({});
    tonnage_->setLayer(layer);
    keep_->setVisible(layer != nullptr && isTemporaryResult(*layer));
    if (layer != nullptr) open(*layer);
    noteBusy();
  }

  void open(QgsMapLayer& layer) {
    for (const std::string& band : bandsOfResult(layer)) {
      auto* item = new QListWidgetItem(qt(bandLabel(band, followsRock(layer, band))), bands_);
      item->setData(Qt::UserRole, qt(band));
    }
    bands_->setFixedHeight(std::min(5, (bands_->count() + 1) / 2) * bands_->gridSize().height() +
                           6);
    // A change of style comes in several steps.
    connect(
        &layer, &QgsMapLayer::rendererChanged, watcher_.get(), [this] { showStyle(); },
        Qt::QueuedConnection);
    connect(
        layer.styleManager(), &QgsMapLayerStyleManager::currentStyleChanged, watcher_.get(),
        [this] { showStyle(); }, Qt::QueuedConnection);
    const auto readAgain = [this] {
      keep_->setVisible(isTemporaryResult(*layer_));
      tonnage_->readAgain();
    };
    connect(&layer, &QgsMapLayer::dataSourceChanged, watcher_.get(), readAgain);
    if (auto* vector = qobject_cast<QgsVectorLayer*>(&layer)) {
      connect(vector, &QgsVectorLayer::subsetStringChanged, watcher_.get(), readAgain);
      connect(vector, &QgsVectorLayer::editingStopped, watcher_.get(), readAgain);
    }
    inspection_ = KeptInspection::of(layer);
    if (!inspection_) planAgain();
    showStyle();
  }

  /// For a layer that was loaded from a file.
  void planAgain() {
    try {
      planning_.start(
          [this, plan = replanningOf(*layer_, metadataOfResult(*layer_))](Monitor& monitor) {
            return [this, kept = plan(monitor)] {
              inspection_ = kept;
              KeptInspection::attach(*layer_, kept);
              showStyle();
              inspect();
            };
          });
    } catch (const Error& failure) {
      doWithoutSamples(failure.what());
    }
  }

  void doWithoutSamples(const std::string& reason) {
    withoutSamples_ =
        i18n("The samples cannot be shown: %1 Run the estimate again to see them.", reason);
    block_->say(withoutSamples_);
    inspect();
  }

  void showStyle() {
    if (!layer_ || !overlay_) return;
    const std::string band = shownBand(*layer_);
    const QSignalBlocker quiet(bands_);
    bands_->setCurrentRow(-1);
    for (int row = 0; row < bands_->count(); ++row) {
      if (bands_->item(row)->data(Qt::UserRole).toString() == qt(band)) bands_->setCurrentRow(row);
    }
    withSamples_->setEnabled(inspection_ != nullptr);
    overlay_->setSamples(
        inspection_ && withSamples_->isChecked() ? inspection_->samples() : Samples(),
        isGradeBand(band) ? paletteOf(*layer_) : Palette());
    tonnage_->followStyle();
  }

  void useTool(bool on) {
    if (!tool_) return;
    on ? tool_->canvas()->setMapTool(tool_) : tool_->canvas()->unsetMapTool(tool_);
    if (!on && overlay_) overlay_->setBlock({});
  }

  /// A second click on the same place goes on to the next of the blocks that lie there.
  void inspectAt(const QgsPointXY& onMap) {
    if (!layer_) return;
    const QgsPointXY place = tool_->canvas()->mapSettings().mapToLayerCoordinates(layer_, onMap);
    turn_ = clicked_ == Point{place.x(), place.y()} ? turn_ + 1 : 0;
    clicked_ = Point{place.x(), place.y()};
    block_->say(i18n("Working…"));
    inspect();
  }

  void inspect() {
    if (clicked_ && !planning_.busy()) {
      inspecting_.start([this, question = askOfResult(*layer_, {}, readValidInputs),
                         point = *clicked_, turn = turn_,
                         inspection = inspection_](Monitor& monitor) {
        QuietRun run(question, monitor);
        std::vector<ResultBlock> blocks = blocksAt(run, point);
        if (blocks.empty()) throw Error(i18n("The result has no block there."));
        const ResultBlock& block = blocks[turn % blocks.size()];
        const auto estimate =
            inspection ? std::optional(orestat::inspect(*inspection, block.place, monitor))
                       : std::nullopt;
        return [this, block, estimate] {
          estimate ? block_->showBlock(block.bands, *estimate, *inspection_)
                   : block_->showBands(block.bands, withoutSamples_);
          overlay_->setBlock(block.place.outline, estimate);
          noteBusy();
        };
      });
    }
    noteBusy();
  }

  void noteBusy() {
    setProperty("busy", tonnage_->busy() || planning_.busy() || inspecting_.busy());
  }

  QgsLayerTreeView& layerTree_;
  // The canvas owns these two, and may go first.
  QPointer<ResultOverlay> overlay_;
  QPointer<QgsMapToolEmitPoint> tool_;
  TonnagePage* tonnage_;

  QPointer<QgsMapLayer> layer_;
  /// Receives the signals of the chosen layer, and goes when another is chosen.
  std::unique_ptr<QObject> watcher_;
  std::shared_ptr<const Inspection> inspection_;
  std::string withoutSamples_;
  std::optional<Point> clicked_;
  std::size_t turn_ = 0;

  QComboBox* layers_ = named<QComboBox>("resultLayer");
  QListWidget* bands_ = named<QListWidget>("bands");
  QCheckBox* withSamples_ = named<QCheckBox>("withSamples");
  QPushButton* keep_ = named<QPushButton>("keep");
  QPushButton* inspect_ = named<QPushButton>("inspect");
  BlockView* block_ = new BlockView();

  Background planning_{[this](const std::string& message) { doWithoutSamples(message); }};
  Background inspecting_{[this](const std::string& message) {
    block_->say(message);
    overlay_->setBlock({});
    noteBusy();
  }};
};

}  // namespace

QDockWidget* newResultsPanel(QgsMapCanvas& canvas, QgsLayerTreeView& layerTree, QWidget* window,
                             std::function<void(QgsPrintLayout*)> onLayout) {
  return new ResultsPanel(canvas, layerTree, window, std::move(onLayout));
}

}  // namespace orestat
