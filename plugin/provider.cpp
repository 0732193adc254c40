#include "plugin/provider.h"

#include <qgsapplication.h>
#include <qgsprocessingprovider.h>
#include <qgsprocessingregistry.h>

#include "plugin/bundled_model.h"
#include "processing/catalogue.h"
#include "processing/framework/model_parameter.h"
#include "processing/framework/qgis_algorithm.h"
#include "qgis_compat.h"

namespace orestat {
namespace {

constexpr const char* kProviderId = "orestat";

class Provider final : public QgsProcessingProvider {
 public:
  Provider(QString folder, QgsProcessingProvider* lasting)
      : folder_(std::move(folder)), lasting_(lasting) {}

  [[nodiscard]] QString id() const override { return kProviderId; }
  [[nodiscard]] QString name() const override { return QStringLiteral("OreStat"); }
  [[nodiscard]] QString longName() const override {
    return qt(i18n("OreStat: ore-grade geostatistics"));
  }
  [[nodiscard]] QString versionInfo() const override { return ORESTAT_VERSION; }
  [[nodiscard]] QString svgIconPath() const override { return folder_ + "/icons/orestat.svg"; }
  [[nodiscard]] QIcon icon() const override { return QIcon(svgIconPath()); }

 protected:
  void loadAlgorithms() override {
    for (Algorithm& algorithm : catalogue())
      addAlgorithm(newQgisAlgorithm(std::move(algorithm), folder_, lasting_));
    // A model finds its steps through the registry, so it can load only once the provider is there.
    if (QgsApplication::processingRegistry()->providerById(kProviderId) != this) return;
    for (const QFileInfo& file : BundledModel::filesIn(folder_))
      addAlgorithm(new BundledModel(file, lasting_));
  }

 private:
  QString folder_;
  QgsProcessingProvider* lasting_;
};

}  // namespace

void addProvider(const QString& folder) {
  QgsProcessingRegistry* registry = QgsApplication::processingRegistry();
  if (registry->providerById(kProviderId) != nullptr) return;
  ModelParameter::registerType();
  static auto* const kLasting = new Provider(folder, nullptr);  // never freed: see newQgisAlgorithm
  auto* provider = new Provider(folder, kLasting);
  if (registry->addProvider(provider)) provider->refreshAlgorithms();
}

void removeProvider() { QgsApplication::processingRegistry()->removeProvider(kProviderId); }

}  // namespace orestat
