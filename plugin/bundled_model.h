#pragma once

#include <qgsprocessingmodelalgorithm.h>

#include <QDir>
#include <QFileInfo>

#include "processing/framework/help_page.h"
#include "processing/framework/model_parameter.h"
#include "processing/framework/text_parameter.h"
#include "qt_text.h"

namespace orestat {

/// One of the plugin's own Processing models. Its file's name is its id, whatever the language.
class BundledModel : public QgsProcessingModelAlgorithm {
 public:
  /// `lasting` is as in newQgisAlgorithm.
  BundledModel(const QFileInfo& file, QgsProcessingProvider* lasting)
      : file_(file), lasting_(lasting) {
    fromFile(file_.filePath());
    if (inDesktopMode()) retypeText(true);
    // The results viewer lists a page by its output's description alone.
    for (const QgsProcessingOutputDefinition* output : outputDefinitions()) {
      if (output->type() == QgsProcessingOutputHtml::typeName())
        const_cast<QgsProcessingOutputDefinition*>(output)->setDescription(
            qt(i18n("%1 report", BundledModel::displayName().toStdString())));
    }
  }

  static QFileInfoList filesIn(const QString& pluginFolder) {
    return QDir(pluginFolder + "/models").entryInfoList({"*.model3"});
  }

  [[nodiscard]] QString name() const override { return file_.baseName(); }
  [[nodiscard]] QString displayName() const override {
    return qt(translate(QgsProcessingModelAlgorithm::displayName().toUtf8()));
  }
  [[nodiscard]] QString group() const override { return qt(i18n("Workflows")); }
  [[nodiscard]] QString groupId() const override { return QStringLiteral("workflows"); }
  [[nodiscard]] QStringList tags() const override { return {"workflow", "model"}; }
  [[nodiscard]] QString helpUrl() const override {
    return helpPage(QFileInfo(file_.absolutePath()).path(), name());
  }

 protected:
  [[nodiscard]] QgsProcessingAlgorithm* createInstance() const override {
    auto* copy = new BundledModel(file_, lasting_);
    copy->isCopy_ = true;
    return copy;
  }
  void initAlgorithm(const QVariantMap& /*configuration*/) override {
    if (isCopy_) setProvider(lasting_);
  }
  /// A model's expressions see only inputs of QGIS's own types.
  bool prepareAlgorithm(const QVariantMap& /*given*/, QgsProcessingContext& /*context*/,
                        QgsProcessingFeedback* /*feedback*/) override {
    if (inDesktopMode()) retypeText(false);
    return true;
  }

 private:
  /// Gives the inputs of text the desktop's widget, or takes it away. Every input is replaced, so
  /// that they keep their order.
  void retypeText(bool withWidget) {
    const char* reader =
        parameterDefinition("ASSAYS") != nullptr ? "intercepts" : "ordinarykriging";
    for (const QgsProcessingParameterDefinition* input : parameterDefinitions()) {
      if (input->isDestination()) continue;
      const auto* text = dynamic_cast<const QgsProcessingParameterString*>(input);
      const bool isText = text != nullptr && input->type() != ModelParameter::typeName();
      updateModelParameter(!isText      ? input->clone()
                           : withWidget ? new TextParameter(*text, reader)
                                        : new QgsProcessingParameterString(*text));
    }
  }

  QFileInfo file_;
  QgsProcessingProvider* lasting_;
  bool isCopy_ = false;
};

}  // namespace orestat
