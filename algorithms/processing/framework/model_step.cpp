#include "processing/framework/model_step.h"

#include <qgsprocessingmodelalgorithm.h>

#include <algorithm>
#include <memory>

#include "processing/framework/deposit_destination.h"
#include "qgis_compat.h"

namespace orestat {
namespace {

using Definition = QgsProcessingParameterDefinition;

/// QGIS never tells a step which model it is in. But to offer an output, a model adds a clone of
/// its definition to itself, and that clone knows the model.
class Cloned {
 public:
  Cloned() = default;
  Cloned(const Cloned&) = delete;
  Cloned(Cloned&&) = delete;
  Cloned& operator=(const Cloned&) = delete;
  Cloned& operator=(Cloned&&) = delete;
  virtual ~Cloned() = default;

  /// Null unless a clone is alive and belongs to a model.
  [[nodiscard]] const QgsProcessingModelAlgorithm* offeringModel() const {
    for (const auto& clone : clones_) {
      const auto alive = clone.lock();
      const QgsProcessingAlgorithm* owner = alive ? (*alive)->algorithm() : nullptr;
      if (const auto* model = dynamic_cast<const QgsProcessingModelAlgorithm*>(owner)) return model;
    }
    return nullptr;
  }

 protected:
  void remember(const std::shared_ptr<const Definition*>& clone) const {
    std::erase_if(clones_, [](const auto& one) { return one.expired(); });
    clones_.emplace_back(clone);
  }

 private:
  mutable std::vector<std::weak_ptr<const Definition*>> clones_;
};

template <typename Destination>
class Watched final : public Destination, public Cloned {
 public:
  explicit Watched(const Destination& definition) : Destination(definition) {}

  [[nodiscard]] Definition* clone() const override {
    auto* copy = new Watched(static_cast<const Destination&>(*this));
    remember(copy->self_);
    return copy;
  }

 private:
  /// Expires with the definition, which QGIS owns.
  std::shared_ptr<const Definition*> self_ = std::make_shared<const Definition*>(this);
};

template <typename Destination>
void watch(std::unique_ptr<Definition>& definition) {
  if (const auto* destination = dynamic_cast<const Destination*>(definition.get()))
    definition = std::make_unique<Watched<Destination>>(*destination);
}

bool isOptional(const Definition& definition) {
  return definition.flags().testFlag(compat::kOptional);
}

bool isReadByAnotherStep(const QgsProcessingModelAlgorithm& model,
                         const QgsProcessingAlgorithm& step, const QString& output) {
  const auto steps = model.childAlgorithms();
  const auto isThisOutput = [&](const QgsProcessingModelChildParameterSource& source) {
    const auto from = steps.constFind(source.outputChildId());
    return from != steps.constEnd() && from->algorithm() == &step && source.outputName() == output;
  };
  return std::any_of(steps.begin(), steps.end(), [&](const auto& reader) {
    const auto inputs = reader.parameterSources();
    return reader.isActive() && std::any_of(inputs.begin(), inputs.end(), [&](const auto& sources) {
             return std::any_of(sources.begin(), sources.end(), isThisOutput);
           });
  });
}

/// A model adds a scope of this name for each step. A script in a model may run OreStat in the
/// same context, so the step's id must match too.
bool runsAsStep(const QgsProcessingAlgorithm& step, const QgsProcessingContext& context) {
  const QgsExpressionContext& expressions = context.expressionContext();
  return expressions.indexOfScope("algorithm_inputs") >= 0 &&
         expressions.variable("algorithm_id").toString() == step.id();
}

}  // namespace

Definition* watchedForModels(Definition* definition) {
  std::unique_ptr<Definition> owned(definition);
  if (isOptional(*owned)) {
    watch<QgsProcessingParameterFeatureSink>(owned);
    watch<QgsProcessingParameterRasterDestination>(owned);
    watch<QgsProcessingParameterFileDestination>(owned);
    watch<DepositDestination>(owned);
  }
  return owned.release();
}

OfferedOutputs offeredOutputs(const QgsProcessingAlgorithm& step, OfferedOutputs known) {
  for (const Definition* output : step.destinationParameterDefinitions()) {
    const auto* cloned = dynamic_cast<const Cloned*>(output);
    const auto* model = cloned != nullptr ? cloned->offeringModel() : nullptr;
    if (model == nullptr) continue;
    known.all.insert(output->name());
    if (isReadByAnotherStep(*model, step, output->name())) known.read.insert(output->name());
  }
  return known;
}

QSet<QString> outputsReadLater(const QgsProcessingAlgorithm& step, const OfferedOutputs& offered,
                               const QVariantMap& given, const QgsProcessingContext& context) {
  QSet<QString> read = offered.read;
  if (!runsAsStep(step, context)) return read;
  // A model asks for an optional output that it does not offer only if another step reads it.
  for (const Definition* output : step.destinationParameterDefinitions()) {
    const QString name = output->name();
    if (isOptional(*output) && given.contains(name) && !offered.all.contains(name))
      read.insert(name);
  }
  return read;
}

}  // namespace orestat
