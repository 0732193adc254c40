#include "processing/framework/context_outputs.h"

#include <qgsfeaturestore.h>
#include <qgsprocessingcontext.h>
#include <qgsremappingproxyfeaturesink.h>
#include <qgsvectordataprovider.h>
#include <qgsvectorlayer.h>

namespace orestat {
namespace {

class TemporaryLayer final : public LayerOutput {
 public:
  TemporaryLayer(const QgsProcessingParameterDefinition& definition, QString text,
                 QgsProcessingContext& context)
      : definition_(definition), text_(std::move(text)), context_(context) {}

  std::unique_ptr<QgsFeatureSink> open(const QgsFields& fields, compat::WkbType type,
                                       const Crs& crs) override {
    std::unique_ptr<QgsFeatureSink> sink(QgsProcessingParameters::parameterAsSink(
        &definition_, text_, fields, type, crs.qgis(), context_, id_,
        QgsFeatureSink::RegeneratePrimaryKey));
    // It would otherwise be labelled as degrees.
    if (layer() != nullptr && !crs.known()) layer()->setCrs(crs.qgis());
    return sink;
  }
  void closed(const LayerTotals& /*written*/, const Metadata& metadata,
              Monitor& /*monitor*/) override {
    if (layer() != nullptr && !metadata.empty())
      layer()->setCustomProperty(kMetadataItem, qt(encodeMetadata(metadata)));
  }
  [[nodiscard]] QString id() const override { return id_; }
  [[nodiscard]] Error failure(const std::string& reason) const override {
    return Error{i18n("Could not fill the temporary layer (%1). Save it to a .gpkg file.", reason)};
  }

 private:
  [[nodiscard]] QgsMapLayer* layer() const { return context_.temporaryLayerStore()->mapLayer(id_); }

  const QgsProcessingParameterDefinition& definition_;
  QString text_;
  QgsProcessingContext& context_;
  QString id_;
};

class AddedRows final : public LayerOutput {
 public:
  AddedRows(Location location, const QgsRemappingSinkDefinition& mapping,
            QgsProcessingContext& context)
      : location_(std::move(location)), mapping_(mapping), context_(context) {
    const auto table = openTable();
    mapping_.setDestinationWkbType(table->wkbType());
    mapping_.setDestinationCrs(table->crs());
    mapping_.setDestinationFields(table->fields());
  }

  std::unique_ptr<QgsFeatureSink> open(const QgsFields& fields, compat::WkbType /*type*/,
                                       const Crs& crs) override {
    mapping_.setSourceCrs(crs.qgis());
    auto sink = std::make_unique<QgsRemappingProxyFeatureSink>(mapping_, &rows_);
    QgsExpressionContext expressions = context_.expressionContext();
    expressions.setFields(fields);
    sink->setExpressionContext(expressions);
    sink->setTransformContext(context_.transformContext());
    return sink;
  }
  void closed(const LayerTotals& /*written*/, const Metadata& /*metadata*/,
              Monitor& /*monitor*/) override {}
  void commit() override {
    const auto table = openTable();
    QgsFeatureList rows = rows_.features();
    if (!table->dataProvider()->addFeatures(rows, QgsFeatureSink::RollBackOnErrors))
      throw failure(table->dataProvider()->errors().value(0).toStdString());
  }
  [[nodiscard]] QString id() const override {
    return location_.provider == "ogr" ? source() : qt(location_.provider) + "://" + source();
  }
  [[nodiscard]] Error failure(const std::string& reason) const override {
    return Error{
        i18n("Could not add rows to '%1' (%2). Check the layer and the mapping of its fields.",
             location_.name(), reason)};
  }

 private:
  [[nodiscard]] QString source() const {
    if (location_.provider != "ogr") return qt(location_.uri);
    return qt(location_.file + (location_.table.empty() ? "" : "|layername=" + location_.table));
  }
  [[nodiscard]] std::unique_ptr<QgsVectorLayer> openTable() const {
    auto table = std::make_unique<QgsVectorLayer>(
        source(), QString(), qt(location_.provider),
        QgsVectorLayer::LayerOptions(context_.transformContext(), false));
    if (!table->isValid()) throw failure(i18n("QGIS cannot open it"));
    return table;
  }

  Location location_;
  QgsRemappingSinkDefinition mapping_;
  QgsProcessingContext& context_;
  QgsFeatureStore rows_;
};

}  // namespace

std::unique_ptr<LayerOutput> temporaryLayer(const QgsProcessingParameterDefinition& definition,
                                            QString text, QgsProcessingContext& context) {
  return std::make_unique<TemporaryLayer>(definition, std::move(text), context);
}

std::unique_ptr<LayerOutput> addedRows(Location location, const QgsRemappingSinkDefinition& mapping,
                                       QgsProcessingContext& context) {
  return std::make_unique<AddedRows>(std::move(location), mapping, context);
}

}  // namespace orestat
