#include "plugin/desktop/model_widget.h"

#include <qgsgui.h>
#include <qgsprocessingcontext.h>
#include <qgsprocessingguiregistry.h>
#include <qgsprocessingparameterdefinitionwidget.h>
#include <qgsprocessingwidgetwrapper.h>
#include <qgsproject.h>

#include <QFileDialog>
#include <QHBoxLayout>
#include <QLineEdit>
#include <QToolButton>

#include "plugin/desktop/editor_launcher.h"
#include "processing/framework/model_parameter.h"
#include "qgis_compat.h"
#include "ui/editor/variogram_editor.h"

namespace orestat {
namespace {

class ModelWrapper : public QgsAbstractProcessingParameterWidgetWrapper {
 public:
  using QgsAbstractProcessingParameterWidgetWrapper::QgsAbstractProcessingParameterWidgetWrapper;

  void postInitialize(
      const QList<QgsAbstractProcessingParameterWidgetWrapper*>& wrappers) override {
    QgsAbstractProcessingParameterWidgetWrapper::postInitialize(wrappers);
    neighbours_.clear();
    for (QgsAbstractProcessingParameterWidgetWrapper* wrapper : wrappers)
      neighbours_.emplace_back(wrapper);
  }

 protected:
  QWidget* createWidget() override {
    auto* widget = new QWidget();
    auto* row = new QHBoxLayout(widget);
    row->setContentsMargins(0, 0, 0, 0);
    line_ = new QLineEdit();
    line_->setObjectName("orestatModelText");
    line_->setMaxLength(1 << 24);
    line_->setToolTip(parameterDefinition()->toolTip());
    if (parameterDefinition()->flags().testFlag(compat::kOptional))
      line_->setPlaceholderText(qt(i18n("Fitted automatically")));
    connect(line_, &QLineEdit::textChanged, this, [this] { emit widgetValueHasChanged(this); });
    row->addWidget(line_, 1);
    const auto addButton = [&](const char* name, const QString& text, const std::string& tip,
                               void (ModelWrapper::*action)()) {
      auto* button = new QToolButton();
      button->setObjectName(name);
      button->setText(text);
      button->setToolTip(qt(tip));
      connect(button, &QToolButton::clicked, this, action);
      row->addWidget(button);
    };
    addButton("orestatEditModel", qt(i18n("Edit…")), i18n("Variogram Editor"), &ModelWrapper::edit);
    addButton("orestatBrowseModel", "…", i18n("Choose a model file"), &ModelWrapper::browse);
    return widget;
  }

  void setWidgetValue(const QVariant& value, QgsProcessingContext& context) override {
    if (line_)
      line_->setText(
          QgsProcessingParameters::parameterAsString(parameterDefinition(), value, context));
  }
  [[nodiscard]] QVariant widgetValue() const override { return line_ ? line_->text() : QString(); }

 private:
  void edit() {
    QVariantMap around;
    for (const auto& wrapper : neighbours_) {
      if (wrapper && wrapper->wrappedWidget() != nullptr)
        around[wrapper->parameterDefinition()->name()] = wrapper->parameterValue();
    }
    const QString variable =
        parameterDefinition()->metadata().value(ModelParameter::kVariableKey).toString();
    VariogramEditor* editor = newEditor(around, variable, line_->text(), line_->window());
    connect(editor, &QDialog::accepted, this, [this, editor] {
      take(editor->state().source);
      if (line_) line_->setText(editor->modelText());
    });
    editor->open();
  }

  /// The model is of the editor's layer and grade, so the dialog takes those too.
  void take(const EditorSource& source) {
    QgsProcessingContext context;
    context.setProject(QgsProject::instance());
    const auto set = [&](const char* name, const std::function<bool(const QVariant&)>& differs,
                         const std::string& value) {
      for (const auto& wrapper : neighbours_) {
        if (wrapper && wrapper->parameterDefinition()->name() == name &&
            differs(wrapper->parameterValue()))
          wrapper->setParameterValue(qt(value), context);
      }
    };
    if (source.field.empty()) return;
    set(
        "INPUT",
        [&](const QVariant& value) {
          const QString selected =
              value.value<QgsProcessingFeatureSourceDefinition>().source.staticValue().toString();
          return context.project()->mapLayer(qt(source.layer)) != nullptr &&
                 value.toString() != qt(source.layer) && selected != qt(source.layer);
        },
        source.layer);
    set(
        "FIELD", [](const QVariant&) { return true; }, source.field);
  }

  void browse() {
    const QString path = QFileDialog::getOpenFileName(line_, qt(i18n("Choose a model file")));
    if (line_ && !path.isEmpty()) line_->setText(path);
  }

  QPointer<QLineEdit> line_;
  std::vector<QPointer<QgsAbstractProcessingParameterWidgetWrapper>> neighbours_;
};

/// For a model's own input of this type.
class DefinitionWidget : public QgsProcessingAbstractParameterDefinitionWidget {
 public:
  DefinitionWidget(QgsProcessingContext& context,
                   const QgsProcessingParameterWidgetContext& widgetContext,
                   const QgsProcessingParameterDefinition* definition,
                   const QgsProcessingAlgorithm* algorithm)
      : QgsProcessingAbstractParameterDefinitionWidget(context, widgetContext, definition,
                                                       algorithm) {
    (new QHBoxLayout(this))->addWidget(default_);
    default_->setPlaceholderText(qt(i18n("Default model")));
    if (definition == nullptr) return;
    default_->setText(definition->defaultValue().toString());
    metadata_ = definition->metadata();
  }

  [[nodiscard]] QgsProcessingParameterDefinition* createParameter(
      const QString& name, const QString& description,
      compat::ParameterFlags flags) const override {
    auto* parameter = new ModelParameter(name, description, default_->text());
    parameter->setFlags(flags);
    parameter->setMetadata(metadata_);
    return parameter;
  }

 private:
  QLineEdit* default_ = new QLineEdit(this);
  QVariantMap metadata_;
};

class Factory : public QgsProcessingParameterWidgetFactoryInterface {
 public:
  [[nodiscard]] QString parameterType() const override { return ModelParameter::typeName(); }
  QgsAbstractProcessingParameterWidgetWrapper* createWidgetWrapper(
      const QgsProcessingParameterDefinition* parameter, ORESTAT_WIDGET_MODE mode) override {
    return new ModelWrapper(parameter, mode);
  }
  QgsProcessingAbstractParameterDefinitionWidget* createParameterDefinitionWidget(
      QgsProcessingContext& context, const QgsProcessingParameterWidgetContext& widgetContext,
      const QgsProcessingParameterDefinition* definition,
      const QgsProcessingAlgorithm* algorithm) override {
    return new DefinitionWidget(context, widgetContext, definition, algorithm);
  }

 protected:
  [[nodiscard]] QStringList compatibleParameterTypes() const override {
    return ModelParameter::linkableParameters();
  }
  [[nodiscard]] QStringList compatibleOutputTypes() const override {
    return ModelParameter::linkableOutputs();
  }
};

}  // namespace

// It stays when the plugin is disabled, since open dialogs may still use it.
void registerModelWidget() {
  static bool registered = false;
  if (!std::exchange(registered, true))
    QgsGui::processingGuiRegistry()->addParameterWidgetFactory(new Factory());
}

}  // namespace orestat
