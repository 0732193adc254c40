#pragma once

#include <qgsprocessingparameters.h>

#include "processing/framework/desktop_mode.h"

namespace orestat {

/// Text, to every script and saved model. QGIS chooses a widget by a parameter's type alone, so in
/// the desktop it has a type of its own, whose widget can list columns and codes.
class TextParameter : public QgsProcessingParameterString {
 public:
  /// `algorithm` is the id of the one that reads it.
  TextParameter(const QgsProcessingParameterString& text, QString algorithm)
      : QgsProcessingParameterString(text), algorithm_(std::move(algorithm)) {}

  static QString typeName() { return QStringLiteral("orestat_text"); }
  [[nodiscard]] QString type() const override {
    return inDesktopMode() ? typeName() : QgsProcessingParameterString::typeName();
  }
  [[nodiscard]] QgsProcessingParameterDefinition* clone() const override {
    return new TextParameter(*this);
  }
  [[nodiscard]] QVariantMap toVariantMap() const override {
    QVariantMap saved = QgsProcessingParameterString::toVariantMap();
    saved["parameter_type"] = QgsProcessingParameterString::typeName();
    return saved;
  }
  [[nodiscard]] const QString& readBy() const { return algorithm_; }

  /// What the modeler may link to it: all that it links to QGIS's own text.
  static QStringList linkableParameters() {
    return {"string",
            "authcfg",
            "number",
            "distance",
            "duration",
            "scale",
            "file",
            "field",
            "expression",
            "coordinateoperation",
            "providerconnection",
            "enum"};
  }
  static QStringList linkableOutputs() {
    return {"outputNumber", "outputFile", "outputFolder", "outputString", "outputVariant"};
  }
  /// The modeler asks the registry about each type that it meets. Safe to call again.
  static void registerType();

 private:
  QString algorithm_;
};

}  // namespace orestat
