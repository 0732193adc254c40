#include "plugin/desktop/tonnage_page.h"

#include <qgsmapcanvas.h>
#include <qgsvectordataprovider.h>
#include <qgsvectorlayer.h>

#include <QBoxLayout>
#include <QCheckBox>
#include <QPushButton>
#include <utility>

#include "io/deposit/deposit_file.h"
#include "plugin/desktop/area_tool.h"
#include "plugin/desktop/result_overlay.h"
#include "plugin/desktop/result_question.h"
#include "processing/catalogue.h"
#include "processing/framework/desktop_mode.h"
#include "processing/inputs/grade_record.h"
#include "processing/printing/print_section.h"
#include "processing/resources/selection_input.h"
#include "processing/resources/stored_curve.h"
#include "processing/resources/undrilled_ground.h"
#include "processing/resources/unit_input.h"
#include "qt_text.h"
#include "ui/printing/layout.h"
#include "ui/results/count_form.h"
#include "ui/results/filter_form.h"
#include "ui/results/tonnage_view.h"
#include "ui/widgets/named.h"

namespace orestat {
namespace {

std::string depositFileOf(const QgsMapLayer& layer) {
  for (const Location& source : Location::ofLayer(layer)) {
    if (!source.onServer() && holdsDeposit(source.file)) return source.file;
  }
  return {};
}

/// The result's own file, or else that of the project's layer that came from the same run, which is
/// told by its having the very same curve.
std::string depositBehind(const QgsMapLayer& result) {
  const std::string curve = metadataOfResult(result)[StoredCurve::kKey];
  if (curve.empty()) return {};
  if (std::string own = depositFileOf(result); !own.empty()) return own;
  for (const QgsVectorLayer* other : QgsProject::instance()->layers<QgsVectorLayer*>()) {
    if (bandsOfResult(*other).empty() || metadataOfResult(*other)[StoredCurve::kKey] != curve)
      continue;
    if (std::string file = depositFileOf(*other); !file.empty()) return file;
  }
  return {};
}

std::vector<std::string> describeSource(const ResultTonnage& tonnage, std::size_t realisation,
                                        double area) {
  const std::size_t realisations = tonnage.curves.all.front().curve.realisations;
  std::vector<std::string> text;
  if (area > 0)
    text.push_back(i18n("Inside the drawn area, of %1 square map units.",
                        groupedNumber(roundToDigits(area, 4))));
  if (tonnage.source == ResultTonnage::kDeposit && realisation > 0) {
    text.push_back(i18n("One of %1 equally likely deposits. It is no estimate of any one block.",
                        tonnage.realisations));
  } else if (tonnage.source == ResultTonnage::kStored) {
    text.push_back(i18n(
        "From %1 realisations, as in the resource table. The map pales blocks whose mean is lower.",
        realisations));
    text.push_back(
        i18n("Add its deposit model to the project for any cutoff, class or realisation."));
  } else if (tonnage.source == ResultTonnage::kDeposit || realisations > 1) {
    text.push_back(
        i18n("From %1 realisations. The map pales blocks whose mean is lower.", realisations));
  } else {
    if (tonnage.isPartial)
      text.push_back(
          i18n("These are not all the blocks of their run, so its realisations do not apply."));
    text.push_back(i18n(
        "From smooth blocks, which give no P10 or P90 and understate the ore at high cutoffs."));
  }
  return text;
}

}  // namespace

TonnagePage::TonnagePage(QgsMapCanvas& canvas, ResultOverlay& overlay, std::function<void()> onBusy,
                         std::function<void(QgsPrintLayout*)> onLayout)
    : onBusy_(std::move(onBusy)),
      onLayout_(std::move(onLayout)),
      overlay_(&overlay),
      tool_(new AreaTool(canvas, [this](const QgsGeometry& area) { takeArea(area); })),
      view_(new TonnageView(
          [this] {
            if (overlay_) overlay_->veilWaste(shown_.map, view_->cutoff());
          },
          [this] { count(); })),
      filters_(new FilterForm([this] { count(); })),
      form_(new CountForm(qt(kGradeUnit.options.str()).split('|'),
                          qt(kMetalUnit.options.str()).split('|'),
                          [this] {
                            rememberForm();
                            count();
                          })),
      onlyDrilled_(named<QCheckBox>("onlyDrilled")),
      draw_(named<QPushButton>("drawArea")),
      clear_(named<QPushButton>("clearArea")),
      print_(named<QPushButton>("print")),
      source_(newNote("tonnageSource")) {
  onlyDrilled_->setText(qt(kOnlyDrilled.label.str()));
  connect(onlyDrilled_, &QCheckBox::clicked, this, [this] { count(); });
  draw_->setText(qt(i18n("Draw an area")));
  draw_->setToolTip(qt(i18n("Click its corners on the map, and then right-click.")));
  draw_->setCheckable(true);
  tool_->setButton(draw_);
  connect(draw_, &QPushButton::clicked, this, [this](bool on) {
    if (tool_) on ? tool_->take() : tool_->leave();
  });
  clear_->setText(qt(i18n("Clear the area")));
  connect(clear_, &QPushButton::clicked, this, [this] {
    clearArea();
    count();
  });

  print_->setText(qt(i18n("Print")) + "…");
  print_->setToolTip(
      qt(i18n("Makes a print layout of what the panel shows. It needs the deposit model.")));
  connect(print_, &QPushButton::clicked, this, [this] { print(); });

  auto* buttons = new QHBoxLayout();
  buttons->setSpacing(2);
  for (QPushButton* button : {draw_, clear_, print_}) buttons->addWidget(button);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(4, 4, 4, 4);
  column->setSpacing(4);
  // The controls come first, so that they stay in place when the text below them changes.
  column->addWidget(filters_);
  column->addLayout(buttons);
  column->addWidget(view_, 1);
  for (QWidget* widget : std::array<QWidget*, 3>{source_, onlyDrilled_, form_})
    column->addWidget(widget);
}

TonnagePage::~TonnagePage() {
  stopDrawing();
  delete tool_;
}

void TonnagePage::stopDrawing() {
  if (tool_) tool_->leave();
}

void TonnagePage::setLayer(QgsMapLayer* layer) {
  counting_.cancel();
  printing_.cancel();
  stopDrawing();
  // A raster and its deposit model are one result, so the cutoff stays.
  const bool isSameRun =
      layer != nullptr && !question_.deposit.empty() && depositBehind(*layer) == question_.deposit;
  question_ = {};
  print_->setEnabled(false);
  layer_ = layer;
  shown_ = {};
  clearArea();
  isSameRun ? view_->setCurves({}) : view_->reset();
  filters_->offer({}, 0);
  form_->hide();
  onlyDrilled_->hide();
  onlyDrilled_->setChecked(false);
  draw_->setEnabled(layer != nullptr);
  say(i18n("Run an estimator, or add one of its rasters or block layers."));
  if (layer == nullptr) return;
  QVariantMap values = form_->values();
  for (const QString& name : values.keys()) values[name] = remembered(name);
  // The unit that was last used in the project may be another element's.
  if (const auto unit = Units::gradeNamed(gradeOfBlocks(metadataOfResult(*layer), "estimate").unit))
    values[kGradeUnit.name] = static_cast<int>(*unit);
  form_->setValues(values);
  readAgain();
}

void TonnagePage::readAgain() {
  if (!layer_) return;
  question_ = {.deposit = depositBehind(*layer_)};
  filters_->offer({}, 0);
  count();
}

void TonnagePage::followStyle() {
  if (!layer_ || !overlay_) return;
  const bool hasPicture = filters_->realisation() > 0 || !filters_->group().empty();
  if (!hasPicture || shownBand(*layer_) == question_.band) {
    overlay_->setPicture(shown_.picture, paletteOf(*layer_));
    return;
  }
  question_.band = shownBand(*layer_);
  count();
}

void TonnagePage::rememberForm() const {
  const QVariantMap values = form_->values();
  for (const QString& name : values.keys()) {
    if (!values[name].toString().isEmpty()) remember(name, values[name]);
  }
}

void TonnagePage::takeArea(const QgsGeometry& onMap) {
  if (!layer_ || !overlay_) return;
  const QgsMapSettings& map = tool_->canvas()->mapSettings();
  QgsGeometry own = onMap;
  own.convertToMultiType();
  own.transformVertices([&](const QgsPoint& corner) {
    return QgsPoint(map.mapToLayerCoordinates(layer_, QgsPointXY(corner)));
  });
  QgsVectorLayer::LayerOptions options(false);
  options.skipCrsValidation = true;
  area_ =
      std::make_unique<QgsVectorLayer>("MultiPolygon", qt(i18n("Drawn area")), "memory", options);
  area_->setCrs(layer_->crs());
  const auto feature = std::make_shared<QgsFeature>();
  feature->setGeometry(own);
  area_->dataProvider()->addFeature(*feature);
  overlay_->setArea(Feature(feature).polygon());
  areaSize_ = own.area();
  clear_->setEnabled(true);
  count();
}

void TonnagePage::clearArea() {
  area_.reset();
  clear_->setEnabled(false);
  if (overlay_) overlay_->setArea({});
}

void TonnagePage::count() {
  if (!layer_) return;
  const bool isNewRealisation = filters_->realisation() != question_.realisation;
  question_.realisation = filters_->realisation();
  question_.group = filters_->group();
  question_.band = shownBand(*layer_);
  // The map and the figures must be of the same thing. Whichever was chosen last holds.
  if (question_.realisation > 0 && std::ranges::count(shown_.realisedBands, question_.band) == 0) {
    if (isNewRealisation) {
      showBand(*layer_, question_.band = "estimate");
    } else {
      filters_->chooseAllRealisations();
      notice_ = i18n("That band sums up all the realisations, so all are counted again.") + "\n";
      question_.realisation = 0;
    }
  }
  QVariantMap values = form_->values();
  values[kCondition.name] = filters_->condition();
  values[kOnlyDrilled.name] = onlyDrilled_->isChecked();
  if (area_) values[kBoundary.name] = QVariant::fromValue(area_.get());
  if (!std::isnan(view_->wantedCutoff()))
    values[kCutoffs.name] = qt(exactNumber(view_->wantedCutoff()));
  view_->awaitCurves();
  print_->setEnabled(false);
  if (shown_.map.grades.empty()) say(i18n("Working…"));
  try {
    counting_.start(
        [this, inputs = askOfResult(*layer_, values), question = question_](Monitor& monitor) {
          QuietRun run(inputs, monitor);
          const auto tonnage = std::make_shared<ResultTonnage>(readTonnage(run, question));
          return [this, tonnage, warnings = run.warnings()] {
            showTonnage(std::move(*tonnage), warnings);
          };
        });
  } catch (const Error& failure) {
    counting_.cancel();
    showFailure(failure.what());
  }
  onBusy_();
}

void TonnagePage::print() {
  if (!layer_) return;
  QVariantMap values{{"DEPOSIT", qt(question_.deposit)},
                     {"SHOW", qt(shownBand(*layer_))},
                     {"CUTOFF", qt(exactNumber(view_->cutoff()))},
                     {kCondition.name, filters_->condition()}};
  if (question_.realisation > 0) values["REALISATION"] = static_cast<int>(question_.realisation);
  if (area_) values[kBoundary.name] = QVariant::fromValue(area_.get());
  try {
    printing_.start([this, inputs = ask(printSectionAlgorithm().parameters, values, readInputs)](
                        Monitor& monitor) {
      QuietRun run(inputs, monitor);
      return [this, sheet = std::make_shared<PrintedSheet>(drawSheet(run))] {
        try {
          QgsPrintLayout* layout = addLayout(*QgsProject::instance(), *sheet, layer_);
          if (onLayout_) onLayout_(layout);
        } catch (const Error& failure) {
          say(std::string("⚠ ") + failure.what());
        }
        onBusy_();
      };
    });
  } catch (const Error& failure) {
    say(std::string("⚠ ") + failure.what());
  }
  onBusy_();
}

void TonnagePage::say(const std::string& text) {
  source_->setText(qt(forReader(text, panelParameters())));
}

void TonnagePage::showTonnage(ResultTonnage tonnage, const std::vector<std::string>& warnings) {
  shown_ = std::move(tonnage);
  std::string cautions = std::exchange(notice_, {});
  for (const std::string& warning : warnings) cautions += "⚠ " + warning + "\n";
  say(cautions + join(describeSource(shown_, question_.realisation, area_ ? areaSize_ : 0), " "));
  if (!question_.isWhole) filters_->offer(shown_.labels, shown_.realisations);
  question_.isWhole = shown_.source == ResultTonnage::kDeposit;
  print_->setEnabled(question_.isWhole);
  form_->setVisible(shown_.source == ResultTonnage::kBlocks);
  form_->setNeeded(!shown_.hasThickness, !shown_.hasDensity);
  onlyDrilled_->setVisible(shown_.isMuchUndrilled || onlyDrilled_->isChecked());
  view_->setCurves(shown_.curves);
  followStyle();
  onBusy_();
}

void TonnagePage::showFailure(const std::string& message) {
  say(message);
  shown_.picture = {};
  view_->setCurves({});
  if (overlay_) overlay_->setPicture({}, {});
  form_->setVisible(!question_.isWhole);
  onBusy_();
}

}  // namespace orestat
