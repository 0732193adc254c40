#pragma once

#include <qgsprocessingparameters.h>

namespace orestat {

/// Text or a file that holds a variogram model. A type of its own gives it the editor's widget.
class ModelParameter : public QgsProcessingParameterString {
 public:
  using QgsProcessingParameterString::QgsProcessingParameterString;

  /// Saved Processing models hold this name.
  static QString typeName() { return QStringLiteral("orestat_model"); }
  [[nodiscard]] QString type() const override { return typeName(); }
  [[nodiscard]] QgsProcessingParameterDefinition* clone() const override {
    return new ModelParameter(*this);
  }

  /// In the metadata: "log", "scores", "indicator" or "residuals", unless the model is of the
  /// grades.
  static constexpr const char* kVariableKey = "orestat_variable";
  /// What the modeler may link to it.
  static QStringList linkableParameters();
  static QStringList linkableOutputs();
  /// Lets the modeler offer such an input and read saved ones. Safe to call again.
  static void registerType();
};

}  // namespace orestat
