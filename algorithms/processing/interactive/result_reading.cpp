#include "processing/interactive/result_reading.h"

#include <numeric>

#include "processing/framework/recipe.h"
#include "processing/inputs/block_model.h"
#include "processing/inputs/parent_block.h"
#include "processing/resources/grade_tonnage.h"
#include "processing/resources/stored_curve.h"

namespace orestat {
namespace {

std::vector<GradeMap::Block> gradesOf(Run& run, const std::string& band) {
  Inputs::Entry& entry = run.entries[run.has(kInputRaster) ? kBand.name : kEstimateField.name];
  entry.value = band;
  BlockModel model(run, kEstimateField);
  run.entries.erase(kBand.name);
  if (model.holdsRealisations()) model.useAllBands();
  const bool hasThickness = model.has("thickness");
  if (hasThickness) model.addExtra("thickness");
  std::vector<GradeMap::Block> blocks;
  Silent silent(run);
  model.forEach({}, {}, silent, [&](const Block& block) {
    const double sum = std::accumulate(block.grades.begin(), block.grades.end(), 0.0);
    blocks.push_back(
        {block.box, sum / real(block.grades.size()), hasThickness ? block.extras.front() : 1});
  });
  return blocks;
}

std::vector<ResultBlock> cellAt(const Raster& raster, Point point) {
  const Grid& grid = raster.grid();
  if (std::isnan(raster.valueAt(point))) return {};
  const auto index = [](double position, std::size_t count) {
    return std::min(static_cast<std::size_t>(position), count - 1);
  };
  const std::size_t column = index((point.x - grid.lowerLeft.x) / grid.cellWidth, grid.columns);
  const std::size_t row = index((grid.extent().high.y - point.y) / grid.cellHeight, grid.rows);
  ResultBlock block{{Polygon::of(grid.cell(row * grid.columns + column))}, {}};
  for (std::size_t band = 0; band < raster.bands().size(); ++band)
    block.bands.emplace_back(raster.bands()[band], raster.readRows(band, row, 1)[column]);
  return {block};
}

/// Sub-blocks took their parent's estimate, unless the run was told otherwise.
bool tookParentEstimates(const Layer& layer) {
  Metadata metadata = layer.metadata();
  return Recipe::parse(metadata[Recipe::kKey]).parameters.value(kParentEstimates.name).toString() ==
         "true";
}

}  // namespace

Metadata metadataOfResult(const Inputs& inputs) {
  return inputs.has(kInputRaster) ? inputs.rasters(kInputRaster).front().open().metadata()
                                  : inputs.layer(kInputBlocks).metadata();
}

ResultTonnage readTonnage(Run& run) {
  const BlockModel model(run, kEstimateField);
  ResultTonnage result{.curve = {},
                       .map = {},
                       .hasThickness = model.has("thickness"),
                       .hasDensity = model.has("density")};
  const std::optional<StoredCurve> stored = StoredCurve::in(metadataOfResult(run));
  if (stored && model.has(stored->band)) {
    const std::vector<GradeMap::Block> blocks = gradesOf(run, stored->band);
    result.isStored = blocks.size() == (run.has(kInputRaster) ? stored->inRaster : stored->inLayer);
    if (result.isStored) {
      result.curve = stored->curve;
      result.map = GradeMap::of(blocks);
      return result;
    }
  }
  result.isPartial = stored.has_value();
  result.map = GradeMap::of(gradesOf(run, model.gradeName()));
  // The blocks' own thickness and density come before any that the panel was given.
  if (result.hasThickness) run.entries.erase("THICKNESS");
  if (result.hasDensity) run.entries.erase("DENSITY");
  result.curve = countCurve(run);
  return result;
}

std::vector<ResultBlock> blocksAt(Run& run, Point point) {
  if (run.has(kInputRaster)) return cellAt(run.rasters(kInputRaster).front().open(), point);
  const Layer& layer = run.layer(kInputBlocks);
  const std::vector<std::string> names = layer.columnNames();
  const std::vector<std::size_t> parent =
      tookParentEstimates(layer) ? findParentColumns(layer) : std::vector<std::size_t>();
  std::vector<ResultBlock> blocks;
  layer.readingOnlyAt(point).forEach({}, run, [&](const Feature& feature) {
    const auto text = [&](const char* name) {
      const auto column = layer.findColumn(name);
      return column ? textOf(feature.cell(*column)) : "";
    };
    ResultBlock block{{feature.polygon(), text("group"), text("domain")}, {}};
    if (text("estimate").empty() || !PolygonLocator(block.place.outline).contains(point)) return;
    if (!parent.empty() && !parentOf(feature, parent).empty())
      block.place.outline = Polygon::of(parentOf(feature, parent));
    for (std::size_t c = 0; c < names.size(); ++c) {
      if (names[c] != "fid") block.bands.emplace_back(names[c], feature.cell(c));
    }
    blocks.push_back(std::move(block));
  });
  return blocks;
}

}  // namespace orestat
