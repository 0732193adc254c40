#include "processing/interactive/result_reading.h"

#include <numeric>

#include "processing/catalogue.h"
#include "processing/framework/recipe.h"
#include "processing/inputs/block_model.h"
#include "processing/inputs/grade_record.h"
#include "processing/inputs/parent_block.h"
#include "processing/interactive/deposit_reading.h"
#include "processing/resources/grade_tonnage.h"
#include "processing/resources/relative_tonnes.h"
#include "processing/resources/selection_input.h"
#include "processing/resources/stored_curve.h"

namespace orestat {
namespace {

/// With a `group`, of its blocks alone.
std::vector<GradeMap::Block> gradesOf(Run& run, const std::string& band,
                                      const std::string& group = {}) {
  Inputs::Entry& entry = run.entries[run.has(kInputRaster) ? kBand.name : kEstimateField.name];
  entry.value = band;
  BlockModel model(run, kEstimateField);
  run.entries.erase(kBand.name);
  run.entries.erase(kEstimateField.name);
  const auto groups = model.layer() != nullptr && !group.empty()
                          ? model.layer()->findColumn("group")
                          : std::nullopt;
  if (model.holdsRealisations()) model.useAllBands();
  const bool hasThickness = model.has("thickness");
  if (hasThickness) model.addExtra("thickness");
  std::vector<GradeMap::Block> blocks;
  Silent silent(run);
  model.forEach({}, {}, silent, [&](const Block& block) {
    if (groups && textOf(block.feature->cell(*groups)) != group) return;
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

/// `band` is the one that the cutoffs apply to.
ElementCurves named(TonnageCurve curve, const Metadata& metadata, const std::string& band) {
  std::string element = gradeOfBlocks(metadata, "estimate").element;
  if (element == "estimate" || curve.gradeUnit.empty()) element.clear();
  std::string unit = cutoffUnitOf(band, element, curve.gradeUnit);
  return {{{std::move(element), std::move(curve)}}, std::move(unit)};
}

}  // namespace

Parameters panelParameters() { return gradeTonnageAlgorithm().parameters + Parameters{kCondition}; }

Metadata metadataOfResult(const Inputs& inputs) {
  return inputs.has(kInputRaster) ? inputs.rasters(kInputRaster).front().open().metadata()
                                  : inputs.layer(kInputBlocks).metadata();
}

ResultTonnage readTonnage(Run& run, const TonnageQuestion& question) {
  const BlockModel model(run, kEstimateField);
  Metadata metadata = metadataOfResult(run);
  const std::optional<StoredCurve> stored = StoredCurve::in(metadata);
  const bool hasDeposit = stored && !question.deposit.empty();
  bool isWhole = hasDeposit && question.isWhole;
  std::vector<GradeMap::Block> blocks;
  if (stored && !isWhole && model.has(stored->band)) {
    blocks = gradesOf(run, stored->band);
    isWhole = blocks.size() == (run.has(kInputRaster) ? stored->inRaster : stored->inLayer);
  }
  if (stored && isWhole && hasDeposit) {
    ResultTonnage result = readDeposit(run, question, model.placement(), *stored);
    if (question.realisation == 0 && !question.group.empty() && model.has(question.band))
      result.picture = GradeMap::of(gradesOf(run, question.band, question.group));
    return result;
  }
  const std::optional<double> thickness = parseNumber(metadata[kRecordedThickness]);
  const std::optional<double> density = parseNumber(metadata[kRecordedDensity]);
  if (stored && isWhole && !run.has(kBoundary)) {
    warnOfRelativeTonnes(thickness, density, run);
    return {ResultTonnage::kStored, named(stored->curve, metadata, stored->band),
            GradeMap::of(blocks)};
  }
  ResultTonnage result{.map = GradeMap::of(gradesOf(run, model.gradeName())),
                       .isPartial = stored.has_value(),
                       .hasThickness = model.has("thickness") || thickness.value_or(1) != 1,
                       .hasDensity = model.has("density") || density.value_or(1) != 1};
  // The blocks' own thickness and density come before any that the panel was given.
  if (result.hasThickness) run.entries.erase("THICKNESS");
  if (result.hasDensity) run.entries.erase("DENSITY");
  BlockCurve counted = countCurve(run);
  result.curves = named(std::move(counted.curve), metadata, "estimate");
  result.isMuchUndrilled = counted.isMuchUndrilled;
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
