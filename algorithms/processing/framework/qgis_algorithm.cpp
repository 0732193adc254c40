#include "processing/framework/qgis_algorithm.h"

#include <qgsprocessingalgorithm.h>
#include <qgsprocessingfeedback.h>

#include "processing/framework/qgis_inputs.h"
#include "processing/framework/qgis_parameters.h"
#include "processing/framework/qgis_run.h"
#include "qgis_compat.h"

namespace orestat {
namespace {

struct GroupName {
  const char* id;
  Tr name;
};

constexpr std::array<GroupName, 6> kGroups{{{"estimate", Tr("Estimate")},
                                            {"variography", Tr("Variography")},
                                            {"samples", Tr("Samples")},
                                            {"blocks", Tr("Blocks")},
                                            {"resources", Tr("Resources")},
                                            {"validate", Tr("Validate")}}};

/// QGIS catches only its own exception; any other would end the program.
template <typename Function>
auto withQgisErrors(Function function) {
  try {
    return function();
  } catch (const QgsException& failure) {
    throw QgsProcessingException(failure.what());
  } catch (const std::bad_alloc&) {
    throw QgsProcessingException(
        qt(i18n("There is not enough memory. Use larger cells, fewer samples in the search, or "
                "fewer threads.")));
  } catch (const std::exception& failure) {
    throw QgsProcessingException(QString::fromUtf8(failure.what()));
  }
}

class QgisAlgorithm final : public QgsProcessingAlgorithm {
 public:
  QgisAlgorithm(Algorithm algorithm, QString iconFolder, QgsProcessingProvider* lasting,
                bool isCopy)
      : algorithm_(std::move(algorithm)),
        iconFolder_(std::move(iconFolder)),
        lasting_(lasting),
        isCopy_(isCopy) {}

  [[nodiscard]] QString name() const override { return algorithm_.id; }
  [[nodiscard]] QString displayName() const override { return qt(algorithm_.name.str()); }
  [[nodiscard]] QString group() const override { return qt(groupName().name.str()); }
  [[nodiscard]] QString groupId() const override { return groupName().id; }
  [[nodiscard]] QStringList tags() const override { return qt(algorithm_.tags.str()).split(','); }
  [[nodiscard]] QString shortHelpString() const override { return qt(algorithm_.help.str()); }
  [[nodiscard]] QString svgIconPath() const override {
    return iconFolder_ + "/" + groupId() + ".svg";
  }
  [[nodiscard]] QIcon icon() const override { return QIcon(svgIconPath()); }

  /// Says what is wrong and what to give, where QGIS would say only "incorrect value".
  bool checkParameterValues(const QVariantMap& given, QgsProcessingContext& context,
                            QString* message) const override {
    if (QgsProcessingAlgorithm::checkParameterValues(given, context, message)) return true;
    try {
      const Inputs inputs = readInputs(algorithm_.parameters, *this, given, context);
      // Ours takes a little more than QGIS's does, such as a list of numbers for text.
      return std::ranges::all_of(destinationParameterDefinitions(), [&](const auto* output) {
        return !given.contains(output->name()) ||
               output->checkValueIsAcceptable(given.value(output->name()), &context);
      });
    } catch (const Error& failure) {
      if (message != nullptr) *message = QString::fromUtf8(failure.what());
      return false;
    }
  }

 protected:
  [[nodiscard]] QgsProcessingAlgorithm* createInstance() const override {
    return new QgisAlgorithm(algorithm_, iconFolder_, lasting_, true);
  }

  void initAlgorithm(const QVariantMap& /*configuration*/) override {
    if (isCopy_) setProvider(lasting_);
    for (const Parameter& parameter : algorithm_.parameters) addParameter(newDefinition(parameter));
    for (const Result& result : algorithm_.results) {
      if (result.isText) {
        addOutput(new QgsProcessingOutputString(result.name, qt(result.label.str())));
      } else {
        addOutput(new QgsProcessingOutputNumber(result.name, qt(result.label.str())));
      }
    }
  }

  bool prepareAlgorithm(const QVariantMap& given, QgsProcessingContext& context,
                        QgsProcessingFeedback* /*feedback*/) override {
    // QGIS logs a failure here but then reports only "could not prepare", so it waits for the run.
    try {
      inputs_ =
          withQgisErrors([&] { return readInputs(algorithm_.parameters, *this, given, context); });
    } catch (const QgsProcessingException& failure) {
      refusal_ = failure.what();
    }
    return true;
  }

  QVariantMap processAlgorithm(const QVariantMap& given, QgsProcessingContext& context,
                               QgsProcessingFeedback* feedback) override {
    if (!refusal_.isEmpty()) throw QgsProcessingException(refusal_);
    QgsProcessingFeedback unheard;
    return withQgisErrors([&] {
      return runInQgis(algorithm_, *this, inputs_, given, context,
                       feedback != nullptr ? *feedback : unheard);
    });
  }

 private:
  [[nodiscard]] const GroupName& groupName() const {
    return kGroups[static_cast<std::size_t>(algorithm_.group)];
  }

  Algorithm algorithm_;
  QString iconFolder_;
  QgsProcessingProvider* lasting_;
  bool isCopy_;
  Inputs inputs_;
  QString refusal_;
};

}  // namespace

QgsProcessingAlgorithm* newQgisAlgorithm(Algorithm algorithm, QString iconFolder,
                                         QgsProcessingProvider* lasting) {
  return new QgisAlgorithm(std::move(algorithm), std::move(iconFolder), lasting, false);
}

}  // namespace orestat
