#include "plugin/desktop/text_widget.h"

#include <qgsgui.h>
#include <qgsprocessingguiregistry.h>
#include <qgsprocessingwidgetwrapper.h>

#include <QHBoxLayout>
#include <QLineEdit>
#include <QToolButton>

#include "plugin/desktop/dialog_assistant.h"
#include "plugin/desktop/expression_builder.h"
#include "plugin/desktop/section_tool.h"
#include "processing/catalogue.h"
#include "processing/framework/text_parameter.h"
#include "processing/interactive/column_offers.h"
#include "processing/interactive/examples.h"
#include "qgis_compat.h"
#include "ui/widgets/pick_box.h"

namespace orestat {
namespace {

using Wrapper = QgsAbstractProcessingParameterWidgetWrapper;

class TextWrapper : public Wrapper {
 public:
  using Wrapper::Wrapper;

  /// The last in a dialog starts its assistant, since by then QGIS has filled its own lists.
  void postInitialize(const QList<Wrapper*>& wrappers) override {
    Wrapper::postInitialize(wrappers);
    const auto isText = [](Wrapper* one) { return dynamic_cast<TextWrapper*>(one) != nullptr; };
    const auto last = std::find_if(wrappers.rbegin(), wrappers.rend(), isText);
    for (Wrapper* one : wrappers) neighbours_[one->parameterDefinition()->name()] = one;
    if (last == wrappers.rend() || *last != this || line_ == nullptr) return;
    if (std::optional<Algorithm> algorithm = reader())
      assistDialog(std::move(*algorithm), wrappers, type() != ORESTAT_WIDGET_MODE::Standard,
                   *line_);
  }

 protected:
  QWidget* createWidget() override {
    const QString name = parameterDefinition()->name();
    const std::optional<Algorithm> algorithm = reader();
    const Listing listing = algorithm ? listingOf(*algorithm, name.toStdString()) : Listing::kNone;
    if (listing != Listing::kNone) box_ = new PickBox(listing == Listing::kSeveral);
    line_ = box_ ? box_->lineEdit() : new QLineEdit();
    line_->setPlaceholderText(qt(hintForEmptyBox(name.toStdString())));
    connect(line_, &QLineEdit::textChanged, this, [this] { emit widgetValueHasChanged(this); });
    QWidget* widget = box_ ? static_cast<QWidget*>(box_) : line_;
    widget->setObjectName("orestat_" + name);
    widget->setToolTip(parameterDefinition()->toolTip());
    if (name == "PLANE" && widgetContext().mapCanvas() != nullptr) {
      return withButton("orestatDrawSection", i18n("Draw on the map"),
                        i18n("Click the two ends of a vertical section."),
                        [this] { drawSection(*widgetContext().mapCanvas(), values(), *line_); });
    }
    const auto isThisExpression = [&](const Parameter& one) {
      return one.kind == Parameter::kExpression && name == one.name;
    };
    if (!algorithm || std::ranges::none_of(algorithm->parameters, isThisExpression)) return widget;
    return withButton("orestatBuild_" + name, "ε",
                      i18n("Build the expression from the deposit model's variables."),
                      [this, name] { buildExpression(values(), name == "CONDITION", *line_); });
  }

  void setWidgetValue(const QVariant& value, QgsProcessingContext& context) override {
    const bool isList =
        value.userType() == QMetaType::QVariantList || value.userType() == QMetaType::QStringList;
    const QString text =
        isList ? value.toStringList().join(box_ ? ';' : ',')
               : QgsProcessingParameters::parameterAsString(parameterDefinition(), value, context);
    if (box_) {
      box_->setText(text);
    } else if (line_) {
      line_->setText(text);
    }
  }
  [[nodiscard]] QVariant widgetValue() const override { return line_ ? line_->text() : QString(); }

 private:
  [[nodiscard]] std::optional<Algorithm> reader() const {
    const auto* text = dynamic_cast<const TextParameter*>(parameterDefinition());
    return text != nullptr ? algorithmNamed(text->readBy().toStdString()) : std::nullopt;
  }

  /// Of every widget in the dialog.
  [[nodiscard]] QVariantMap values() const {
    QVariantMap all;
    for (const auto& wrapper : neighbours_) {
      if (wrapper && wrapper->wrappedWidget() != nullptr)
        all[wrapper->parameterDefinition()->name()] = wrapper->parameterValue();
    }
    return all;
  }

  QWidget* withButton(const QString& name, const std::string& text, const std::string& tip,
                      const std::function<void()>& action) {
    auto* button = new QToolButton();
    button->setObjectName(name);
    button->setText(qt(text));
    button->setToolTip(qt(tip));
    connect(button, &QToolButton::clicked, this, action);
    auto* row = new QHBoxLayout(new QWidget());
    row->setContentsMargins(0, 0, 0, 0);
    row->addWidget(line_, 1);
    row->addWidget(button);
    return row->parentWidget();
  }

  QPointer<PickBox> box_;
  QPointer<QLineEdit> line_;
  QMap<QString, QPointer<Wrapper>> neighbours_;
};

class Factory : public QgsProcessingParameterWidgetFactoryInterface {
 public:
  [[nodiscard]] QString parameterType() const override { return TextParameter::typeName(); }
  Wrapper* createWidgetWrapper(const QgsProcessingParameterDefinition* parameter,
                               ORESTAT_WIDGET_MODE mode) override {
    return new TextWrapper(parameter, mode);
  }

 protected:
  [[nodiscard]] QStringList compatibleParameterTypes() const override {
    return TextParameter::linkableParameters();
  }
  [[nodiscard]] QStringList compatibleOutputTypes() const override {
    return TextParameter::linkableOutputs();
  }
};

}  // namespace

// It stays when the plugin is disabled, since open dialogs may still use it.
void registerTextWidget() {
  if (inDesktopMode()) return;
  TextParameter::registerType();
  QgsGui::processingGuiRegistry()->addParameterWidgetFactory(new Factory());
  enterDesktopMode();
}

}  // namespace orestat
