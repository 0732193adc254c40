#include "plugin/desktop/editor_launcher.h"

#include <qgsfieldcombobox.h>
#include <qgsmaplayercombobox.h>
#include <qgsprocessingcontext.h>
#include <qgsprocessingutils.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include <QHBoxLayout>
#include <QLabel>

#include "geostat/fitting/variable.h"
#include "io/sample_reader.h"
#include "processing/common/parameters.h"
#include "processing/common/sample_frame.h"
#include "processing/framework/inputs.h"
#include "qgis_compat.h"
#include "ui/editor/variogram_editor.h"

namespace orestat {
namespace {

class SourceBar : public QWidget {
 public:
  SourceBar(VariogramEditor& editor, QVariantMap around, const QString& variable)
      : editor_(editor), around_(std::move(around)) {
    context_.setProject(QgsProject::instance());
    layers_->setObjectName("layer");
    layers_->setFilters(compat::kPointLayers);
    layers_->setAllowEmptyLayer(true);
    fields_->setObjectName("field");
    fields_->setAllowEmptyFieldName(true);
    variables_->setObjectName("variable");
    variables_->addItems(
        qt(i18n("Grades|Logarithms|Normal scores|Indicator|Residuals from the drift")).split('|'));
    variables_->setCurrentIndex(std::max(
        0, static_cast<int>(
               QStringList{"", "log", "scores", "indicator", "residuals"}.indexOf(variable))));
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(0, 0, 0, 0);
    for (const auto& [text, box] :
         std::initializer_list<std::pair<std::string, QWidget*>>{{i18n("Sa&mples"), layers_},
                                                                 {i18n("&Grade"), fields_},
                                                                 {i18n("&Variable"), variables_}}) {
      auto* label = new QLabel(qt(text));
      label->setBuddy(box);
      row->addWidget(label);
      row->addWidget(box, 1);
    }
    takeDialogsLayer();
    connect(layers_, &QgsMapLayerComboBox::layerChanged, this, [this](QgsMapLayer* layer) {
      selectedOnly_ = false;
      fields_->setLayer(layer);
      fields_->setField({});
      reload();
    });
    connect(fields_, &QgsFieldComboBox::fieldChanged, this, [this] { reload(); });
    connect(variables_, qOverload<int>(&QComboBox::currentIndexChanged), this,
            [this] { reload(); });
  }
  SourceBar(const SourceBar&) = delete;
  SourceBar& operator=(const SourceBar&) = delete;
  /// The context's layers go now, and the boxes must not then call a half-destroyed editor.
  ~SourceBar() override {
    layers_->disconnect(this);
    fields_->disconnect(this);
  }

  void reload() {
    auto* vector = qobject_cast<QgsVectorLayer*>(layers_->currentLayer());
    if (vector == nullptr || fields_->currentField().isEmpty()) {
      editor_.load({});
      return;
    }
    editor_.load([layer = Layer::snapshotOf(*vector, selectedOnly_),
                  field = fields_->currentField().toStdString(), around = around_,
                  variable = static_cast<Variable>(variables_->currentIndex()),
                  target =
                      Crs(around_.value(kTargetCrs.name).value<QgsCoordinateReferenceSystem>()),
                  transforms = context_.transformContext()](Monitor& monitor) {
      const auto numbers = [&](const Parameter& parameter, const char* name) {
        return parseNumbers(
            parameter, around.value(name, QString(parameter.defaultText)).toString().toStdString());
      };
      const NumberRules rules{numbers(kMissingValues, kMissingValues.name),
                              static_cast<DecimalMark>(around.value(kDecimalMark.name).toInt()),
                              static_cast<Negatives>(around.value(kNegatives.name).toInt())};
      const Frame frame(placementOfSamples(layer, field, {}, rules, monitor), target, transforms,
                        monitor);
      const Samples samples =
          tidy(readSamples(layer, frame.forInput(), {field}, rules, monitor).samples,
               static_cast<Duplicates>(around.value(kDuplicates.name).toInt()), monitor);
      VariableOptions options{variable, around.value(kShift.name).toDouble()};
      if (const auto thresholds = numbers(kCutoffs, "THRESHOLDS"); !thresholds.empty())
        options.threshold = thresholds[thresholds.size() / 2];
      options.trend = trendOfDrift(around.value("DRIFT").toInt());
      return transformed(samples, options, monitor);
    });
  }

 private:
  void takeDialogsLayer() {
    QVariant source = around_.value(kInput.name);
    if (source.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>()) {
      const auto definition = source.value<QgsProcessingFeatureSourceDefinition>();
      selectedOnly_ = definition.selectedFeaturesOnly;
      source = definition.source.staticValue();
    }
    auto* layer = qobject_cast<QgsMapLayer*>(source.value<QObject*>());
    if (layer == nullptr)
      layer = QgsProcessingUtils::mapLayerFromString(source.toString(), context_);
    if (layer != nullptr && QgsProject::instance()->mapLayer(layer->id()) == nullptr)
      layers_->setAdditionalLayers({layer});
    layers_->setLayer(layer);
    fields_->setLayer(layers_->currentLayer());
    fields_->setField(around_.value(kField.name).toString());
  }

  VariogramEditor& editor_;
  QVariantMap around_;
  /// Owns a layer that is only a file, not in the project.
  QgsProcessingContext context_;
  bool selectedOnly_ = false;
  QgsMapLayerComboBox* layers_ = new QgsMapLayerComboBox(this);
  QgsFieldComboBox* fields_ = new QgsFieldComboBox(this);
  QComboBox* variables_ = new QComboBox(this);
};

}  // namespace

VariogramEditor* newEditor(const QVariantMap& around, const QString& variable, const QString& model,
                           QWidget* parent) {
  auto* editor = new VariogramEditor(parent);
  editor->setAttribute(Qt::WA_DeleteOnClose);
  auto* bar = new SourceBar(*editor, around, variable);
  editor->setSourceBar(bar);
  bar->reload();
  editor->setModel(model);
  return editor;
}

}  // namespace orestat
