#pragma once

#include <QSet>
#include <QString>
#include <QVariantMap>

class QgsProcessingAlgorithm;
class QgsProcessingContext;
class QgsProcessingParameterDefinition;

// What an algorithm must know when it is a step of a Processing model.
//
// A model asks a step for an optional output that a later step reads, unless that output is also
// one of the model's own. Then it passes on whatever the user chose, which may be to skip it. Some
// of QGIS's algorithms crash on the missing input, so a step has to see to this itself.
namespace orestat {

/// The optional outputs of one step that its model offers as its own, by the step's names for them.
struct OfferedOutputs {
  QSet<QString> all;
  /// Those that another step reads too.
  QSet<QString> read;
};

/// Takes over `definition`. An optional output comes back as one that notices when a model offers
/// it; any other parameter comes back as it is.
QgsProcessingParameterDefinition* watchedForModels(QgsProcessingParameterDefinition* definition);

/// Adds to `known` the outputs of `step` that a model offers. `step` is the model's own instance.
OfferedOutputs offeredOutputs(const QgsProcessingAlgorithm& step, OfferedOutputs known);

/// The outputs that this run must make because a later step reads them. None outside a model.
QSet<QString> outputsReadLater(const QgsProcessingAlgorithm& step, const OfferedOutputs& offered,
                               const QVariantMap& given, const QgsProcessingContext& context);

}  // namespace orestat
