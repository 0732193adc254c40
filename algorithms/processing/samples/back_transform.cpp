#include "geostat/statistics/transform.h"
#include "io/tables/text_file.h"
#include "processing/catalogue.h"
#include "processing/inputs/block_model.h"
#include "processing/inputs/grade_record.h"

namespace orestat {
namespace {

constexpr auto kTransformFile =
    P{P::kFile, "TRANSFORM_FILE", Tr("Transform file"), Tr("As Transform saved it.")};
constexpr auto kFeatures =
    P{P::kAnyLayer, "INPUT", Tr("Layer"), Tr("Give this or the raster.")}.optional();
constexpr auto kValues = kField.optional().explained(Tr("The layer's transformed values."));
constexpr auto kOutputLayer = P{P::kLayerOut, "OUTPUT", Tr("Layer in grades"),
                                Tr("The layer, with the column back_transformed.")}
                                  .optional();
constexpr auto kRasterInGrades =
    P{P::kRasterOut, "OUTPUT_RASTER", Tr("Raster in grades"), Tr("The band, transformed back.")}
        .optional();

void transformLayer(Run& run, const Transform& transform) {
  const Layer& layer = run.layer(kFeatures);
  const std::size_t column = layer.column(run.text(kValues));
  recordGradeTransformedBack(run, gradeOfBlocks(layer.metadata(), run.text(kValues)));
  const Schema schema{Schema::kAsSource, layer.placement().crs, {{"back_transformed"}}, &layer};
  LayerWriter& writer = run.layerWriter(kOutputLayer, schema, {layer.name(), "back_transformed"});
  layer.forEach({}, run, [&](const Feature& feature) {
    writer.add({transform.backward(readNumber(feature.cell(column), {}))}, {}, &feature);
  });
}

void transformRaster(Run& run, const Transform& transform) {
  const Raster raster = run.rasters(kInputRaster).front().open();
  const std::size_t band = run.has(kBand) ? raster.band(run.text(kBand)) : 0;
  const Grid& grid = raster.grid();
  recordGradeTransformedBack(run, gradeOfBlocks(raster.metadata(), raster.bands()[band]));
  RasterWriter& writer = run.rasterWriter(kRasterInGrades, grid, {"estimate"},
                                          raster.placement().crs, {raster.placement().name});
  forEachStrip(grid, run, [&](std::size_t first, std::size_t rows) {
    std::vector<double> values = raster.readRows(band, first, rows);
    for (double& value : values) value = transform.backward(value);
    writer.writeRows(first, values);
  });
}

void transformBack(Run& run) {
  const Transform transform = Transform::parse(readSmallText(run.text(kTransformFile)));
  if (!run.has(kFeatures) && !run.has(kInputRaster))
    throw Error(i18n("Give INPUT or INPUT_RASTER."));
  run.warn(
      i18n("An estimate that is transformed back is a median, not a mean, and understates the "
           "metal of skewed grades."));
  if (run.has(kFeatures)) transformLayer(run, transform);
  if (run.has(kInputRaster)) transformRaster(run, transform);
}

}  // namespace

Algorithm backTransformAlgorithm() {
  return {
      "backtransform",
      Group::kSamples,
      Tr("Transform back"),
      Tr("transform,inverse,back-transform"),
      Tr("Undoes Transform on a layer's field or a raster's band.\n"
         "Samples, quantiles and simulated values come back exactly. A kriged value comes back as "
         "a median, so do not "
         "count metal from it."),
      {kTransformFile, kFeatures, kValues, kInputRaster.explained(Tr("Give this or the layer.")),
       kBand, kOutputLayer, kRasterInGrades},
      {},
      transformBack};
}

}  // namespace orestat
