#include "plugin/desktop/editor_launcher.h"

#include <qgsfieldcombobox.h>
#include <qgsmaplayercombobox.h>
#include <qgsprocessingutils.h>
#include <qgsvectorlayer.h>

#include <QHBoxLayout>
#include <set>

#include "plugin/desktop/ask.h"
#include "processing/inputs/line_input.h"
#include "processing/inputs/study.h"
#include "processing/interactive/column_offers.h"
#include "qgis_compat.h"
#include "ui/editor/variogram_editor.h"
#include "ui/widgets/named.h"

namespace orestat {
namespace {

constexpr auto kThresholds = kCutoffs.with(&Parameter::name, "THRESHOLDS");

/// Those of a dialog's parameters that decide which samples its algorithm models.
Parameters sampleParameters() {
  return Parameters{kInput,          kField,       kBoundary, kDomainField,
                    kThicknessField, kWeightField, kShift,    kThresholds} +
         lineParameters() + sampleRules();
}

Samples samplesOf(Run& run, const EditorSource& source, Trend trend) {
  const Study study(run);
  Samples samples = study.samples;
  if (!source.domain.empty() && study.domains.named()) {
    const int domain = study.domains.find(source.domain);
    if (domain == kNone) throw Error(i18n("The boundary has no domain '%1'.", source.domain));
    std::erase_if(samples, [&](const Sample& one) { return study.domains.at(one.at) != domain; });
  }
  VariableOptions options{source.variable, run.number(kShift), {}, run.has(kWeightField), trend};
  if (const auto thresholds = run.numbers(kThresholds); !thresholds.empty())
    options.threshold = thresholds[thresholds.size() / 2];
  return transformed(withoutBarren(samples), options, run);
}

std::set<std::string> domainsOf(const QVariantMap& around) {
  const Inputs inputs = ask({kBoundary, kDomainField}, around).inputs;
  std::set<std::string> names;
  const auto* boundary = inputs.find<Layer>(kBoundary);
  const auto column =
      boundary != nullptr ? boundary->findColumn(inputs.text(kDomainField)) : std::nullopt;
  Monitor silent;
  if (column)
    boundary->forEach({}, silent,
                      [&](const Feature& area) { names.insert(textOf(area.cell(*column))); });
  names.erase("");
  return names;
}

class SourceBar : public QWidget {
 public:
  SourceBar(VariogramEditor& editor, QVariantMap around, Variable variable)
      : editor_(editor), around_(std::move(around)) {
    context_.setProject(QgsProject::instance());
    layers_->setFilters(compat::kPointLayers);
    layers_->setAllowEmptyLayer(true);
    fields_->setAllowEmptyFieldName(true);
    variables_->addItems(variableNames());
    variables_->setCurrentIndex(static_cast<int>(variable));
    listDomains();
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(0, 0, 0, 0);
    for (const auto& [text, box] :
         std::initializer_list<std::pair<std::string, QWidget*>>{{i18n("Sa&mples"), layers_},
                                                                 {i18n("&Grade"), fields_},
                                                                 {i18n("&Variable"), variables_},
                                                                 {i18n("D&omain"), domains_}}) {
      auto* label = new QLabel(qt(text));
      label->setBuddy(box);
      row->addWidget(label);
      row->addWidget(box, 1);
      if (box != domains_ || domains_->count() > 1) continue;
      label->hide();
      box->hide();
    }
    takeDialogsLayer();
    connect(layers_, &QgsMapLayerComboBox::layerChanged, this, [this] {
      if (isShowing_) return;
      offerFields({});
      reload();
    });
    connect(fields_, &QgsFieldComboBox::fieldChanged, this, [this] { reload(); });
    for (QComboBox* box : {variables_, domains_})
      connect(box, qOverload<int>(&QComboBox::currentIndexChanged), this, [this] { reload(); });
  }
  SourceBar(const SourceBar&) = delete;
  SourceBar& operator=(const SourceBar&) = delete;
  /// The context's layers go now, and the boxes must not then call a half-destroyed editor.
  ~SourceBar() override {
    layers_->disconnect(this);
    fields_->disconnect(this);
  }

  void reload() {
    if (isShowing_) return;
    QgsMapLayer* layer = layers_->currentLayer();
    const EditorSource source{layer != nullptr ? layer->id().toStdString() : "",
                              fields_->currentField().toStdString(),
                              static_cast<Variable>(variables_->currentIndex()),
                              domains_->currentData().toString().toStdString()};
    if (layer == nullptr || source.field.empty()) {
      editor_.load({}, source);
      return;
    }
    QVariantMap values = around_;
    if (layer != dialogsLayer_) {
      for (const Parameter& ofLayer : {kThicknessField, kWeightField}) values.remove(ofLayer.name);
      values[kInput.name] = QVariant::fromValue(layer);
    }
    values[kField.name] = qt(source.field);
    editor_.load(
        [question = ask(sampleParameters(), values), source,
         trend = trendOfDrift(values.value("DRIFT").toInt())](Monitor& monitor) {
          QuietRun run(question, monitor);
          return samplesOf(run, source, trend);
        },
        source);
  }

  void showSource(const EditorSource& source) {
    const bool before = std::exchange(isShowing_, true);
    QgsMapLayer* layer = dialogsLayer_ && dialogsLayer_->id() == qt(source.layer)
                             ? dialogsLayer_.data()
                             : QgsProject::instance()->mapLayer(qt(source.layer));
    if (layers_->currentLayer() != layer) layers_->setLayer(layer);
    if (fields_->layer() != layer) fields_->setLayer(layer);
    if (fields_->currentField() != qt(source.field)) fields_->setField(qt(source.field));
    variables_->setCurrentIndex(static_cast<int>(source.variable));
    domains_->setCurrentIndex(std::max(0, domains_->findData(qt(source.domain))));
    isShowing_ = before;
  }

 private:
  /// Those of the boundary, and those that have a model. It opens on the first.
  void listDomains() {
    std::set<std::string> names = domainsOf(around_);
    const ModelBook given = editor_.state().book();
    for (const auto& [name, models] : given) names.insert(name);
    names.erase("");
    domains_->addItem(qt(i18n("Any without a model of its own")), "");
    for (const std::string& name : names) domains_->addItem(qt(name), qt(name));
    domains_->setCurrentIndex(names.empty() || given.contains("") ? 0 : 1);
  }

  void offerFields(QString field) {
    auto* vector = qobject_cast<QgsVectorLayer*>(layers_->currentLayer());
    if (field.isEmpty() && vector != nullptr)
      field = qt(likelyGradeOf(Layer::snapshotOf(*vector, false)));
    const bool before = std::exchange(isShowing_, true);
    fields_->setLayer(vector);
    fields_->setField(field);
    isShowing_ = before;
  }

  void takeDialogsLayer() {
    QVariant source = around_.value(kInput.name);
    if (source.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>())
      source = source.value<QgsProcessingFeatureSourceDefinition>().source.staticValue();
    auto* layer = qobject_cast<QgsMapLayer*>(source.value<QObject*>());
    if (layer == nullptr)
      layer = QgsProcessingUtils::mapLayerFromString(source.toString(), context_);
    if (layer != nullptr && QgsProject::instance()->mapLayer(layer->id()) == nullptr)
      layers_->setAdditionalLayers({layer});
    layers_->setLayer(layer);
    dialogsLayer_ = layer;
    offerFields(around_.value(kField.name).toString());
  }

  VariogramEditor& editor_;
  QVariantMap around_;
  /// Owns a layer that is only a file, not in the project.
  QgsProcessingContext context_;
  QPointer<QgsMapLayer> dialogsLayer_;
  /// The boxes are being set by the program, and not by the user.
  bool isShowing_ = false;
  QgsMapLayerComboBox* layers_ = named<QgsMapLayerComboBox>("layer");
  QgsFieldComboBox* fields_ = named<QgsFieldComboBox>("field");
  QComboBox* variables_ = named<QComboBox>("variable");
  QComboBox* domains_ = named<QComboBox>("domain");
};

}  // namespace

VariogramEditor* newEditor(const QVariantMap& around, const std::optional<QString>& variable,
                           const QString& model, QWidget* parent) {
  const QStringList variables{"", "log", "scores", "indicator", "residuals"};
  const auto first =
      static_cast<Variable>(std::max<int>(0, variables.indexOf(variable.value_or(""))));
  auto* editor = new VariogramEditor(parent);
  editor->setAttribute(Qt::WA_DeleteOnClose);
  if (variable) editor->requireVariable(first);
  editor->setModel(model);
  auto* bar = new SourceBar(*editor, around, first);
  bar->reload();
  editor->setSourceBar(bar, [bar = QPointer(bar)](const EditorSource& source) {
    if (bar) bar->showSource(source);
  });
  return editor;
}

}  // namespace orestat
