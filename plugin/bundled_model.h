#pragma once

#include <qgsprocessingmodelalgorithm.h>

#include <QDir>
#include <QFileInfo>

#include "processing/framework/help_page.h"
#include "qt_text.h"

namespace orestat {

/// One of the plugin's own Processing models. Its file's name is its id, whatever the language.
class BundledModel : public QgsProcessingModelAlgorithm {
 public:
  /// `lasting` is as in newQgisAlgorithm.
  BundledModel(const QFileInfo& file, QgsProcessingProvider* lasting)
      : file_(file), lasting_(lasting) {
    fromFile(file_.filePath());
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

 private:
  QFileInfo file_;
  QgsProcessingProvider* lasting_;
  bool isCopy_ = false;
};

}  // namespace orestat
