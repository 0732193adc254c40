#pragma once

#include <qgsprocessingparameters.h>

namespace orestat {

/// Always a GeoPackage, whatever format the user has made the default for layers.
class DepositDestination : public QgsProcessingParameterVectorDestination {
 public:
  using QgsProcessingParameterVectorDestination::QgsProcessingParameterVectorDestination;

  [[nodiscard]] QgsProcessingParameterDefinition* clone() const override {
    return new DepositDestination(*this);
  }
  [[nodiscard]] QString defaultFileExtension() const override { return QStringLiteral("gpkg"); }
  [[nodiscard]] QStringList supportedOutputVectorLayerExtensions() const override {
    return {defaultFileExtension()};
  }
};

}  // namespace orestat
