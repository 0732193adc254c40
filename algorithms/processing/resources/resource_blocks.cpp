#include "processing/resources/resource_blocks.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <span>

#include "processing/estimation/target_set.h"
#include "processing/resources/resource_input.h"

namespace orestat {
namespace {

constexpr std::size_t kStripRows = 16;

}  // namespace

ResourceBlocks::ResourceBlocks(Run& run, const Study& study, const ResourceOptions& options,
                               std::string title)
    : run_(run), study_(study), options_(options), title_(std::move(title)) {
  // A clash of names is found before the work, not after it.
  chooseBands({});
  std::set<std::string> taken{"domain", "group", "xc", "yc", "xinc", "yinc", "tonnes"};
  if (!run.has(kDensityField)) taken.insert("density");
  for (const Band& band : bands_) {
    if (taken.insert(lowerCase(band.name)).second) continue;
    throw Error(
        i18n("OTHER_FIELDS names '%1', which is also the name of a band of the blocks. Rename that "
             "field.",
             band.name));
  }
  if (!study.groups.empty() && run.wants(kOutputRaster)) {
    run.warn(i18n(
        "Groups lie over each other, so no raster is written. Their blocks go to OUTPUT_VECTOR."));
  }
}

void ResourceBlocks::chooseBands(const std::vector<double>& cutoffs) {
  using Block = ResourceBlock;
  bands_ = {{"estimate", &Block::estimate}, {"q5", &Block::q5}, {"q95", &Block::q95}};
  for (std::size_t c = 0; c < cutoffs.size(); ++c)
    bands_.push_back({bandName("prob_", cutoffs[c]),
                      [c](const Block& block) { return block.probabilities[c]; }});
  append(bands_, {{"variance", &Block::variance},
                  {"simulated_mean", &Block::simulatedMean},
                  {"fraction", &Block::fraction}});
  if (!options_.thickness) bands_.push_back({"thickness", &Block::thickness});
  releasedBands_ = bands_.size();
  append(bands_, {{"kriged", &Block::kriged}, {"distance", &Block::distance}});
  const Contents& contents = options_.contents;
  for (std::size_t k = 1; k < contents.volumeIndex(); ++k) {
    bands_.push_back({k < contents.elements.size() ? contents.elements[k].column : "equivalent",
                      [k](const Block& block) { return block.otherGrades[k - 1]; }});
  }
  if (run_.has(kDensityField)) bands_.push_back({"density", &Block::density});
  if (options_.classifies()) bands_.push_back({"class", &Block::resourceClass});
}

void ResourceBlocks::begin(const Grid& grid, const std::vector<double>& cutoffs) {
  grid_ = grid;
  chooseBands(cutoffs);
  if (run_.wants(kOutputVector)) openLayer();
  if (!run_.wants(kOutputRaster) || !study_.groups.empty()) return;
  std::vector<std::string> names(bands_.size());
  std::ranges::transform(bands_, names.begin(), &Band::name);
  raster_ = &run_.rasterWriter(kOutputRaster, grid, names, study_.frame.crs(), {title_});
  strip_.assign(kStripRows * grid.columns * bands_.size(), kNoValue);
}

void ResourceBlocks::openLayer() {
  Schema schema{Schema::kPolygons, study_.frame.crs()};
  std::vector<Column>& columns = schema.columns;
  for (const Band& band : bands_)
    columns.push_back({band.name, band.name == "class" ? Column::kInteger : Column::kReal});
  if (study_.domains.named())
    columns.insert(columns.begin() + static_cast<std::ptrdiff_t>(releasedBands_),
                   {"domain", Column::kText});
  append(columns, realColumns({"xc", "yc", "xinc", "yinc", "tonnes"}));
  if (!run_.has(kDensityField)) columns.push_back({"density"});
  if (!study_.groups.empty()) columns.push_back({"group", Column::kText});
  layer_ = &run_.layerWriter(kOutputVector, schema, {title_, bands_.front().name});
}

void ResourceBlocks::writeFeature(const ResourceBlock& block) {
  std::vector<Cell> cells;
  for (const Band& band : bands_) {
    const double value = block.isCounted ? band.of(block) : kNoValue;
    cells.push_back(band.name == "class" && block.isCounted ? wholeNumber(block.resourceClass)
                                                            : value);
  }
  if (study_.domains.named())
    cells.emplace(cells.begin() + static_cast<std::ptrdiff_t>(releasedBands_),
                  study_.domains.name(block.domain));
  const Point centre = grid_.centre(block.cell);
  append(cells, {centre.x, centre.y, grid_.cellWidth, grid_.cellHeight, block.tonnes});
  if (!run_.has(kDensityField)) cells.emplace_back(block.density);
  if (!study_.groups.empty()) cells.emplace_back(study_.groups[block.group]);
  layer_->add(cells, Polygon::of(grid_.cell(block.cell)));
}

void ResourceBlocks::write(const ResourceBlock& block) {
  if (layer_ != nullptr) writeFeature(block);
  if (block.isCounted && !std::isnan(block.estimate)) {
    ++stored_.inLayer;
    stored_.inRaster += block.isLargest ? 1 : 0;
  }
  if (raster_ == nullptr || !block.isCounted) return;
  inBlocks_ += block.estimate * block.fraction;
  if (!block.isLargest) return;
  inRaster_ += block.estimate * block.cellFraction;
  writeStripsBefore(block.cell / grid_.columns / kStripRows * kStripRows);
  double* out = &strip_[(block.cell - firstRow_ * grid_.columns) * bands_.size()];
  for (const Band& band : bands_)
    *out++ = band.name == "fraction" ? block.cellFraction : band.of(block);
}

void ResourceBlocks::writeStripsBefore(std::size_t row) {
  for (; firstRow_ < row; firstRow_ += kStripRows) {
    run_.stopIfCancelled();
    const std::size_t rows = std::min(kStripRows, grid_.rows - firstRow_);
    raster_->writeRows(firstRow_, std::span(strip_).first(rows * grid_.columns * bands_.size()));
    std::ranges::fill(strip_, kNoValue);
  }
}

void ResourceBlocks::finish(const ResourceSummary& summary) {
  stored_.curve = TonnageCurve::of(summary.simulatedCurve, options_.contents, summary.realisations);
  stored_.band = options_.contents.equivalent.empty() ? "estimate" : "equivalent";
  run_.describeOpenOutputs(StoredCurve::kKey, stored_.text());
  if (raster_ == nullptr) return;
  writeStripsBefore(grid_.rows);
  if (!(std::abs(inRaster_ / inBlocks_ - 1) > 0.02)) return;
  run_.warn(
      i18n("Where domains share a cell the raster shows only the largest, so its mean grade is %1 "
           "of the blocks'. Count from the table or from OUTPUT_VECTOR, or use smaller cells.",
           percent(inRaster_ / inBlocks_)));
}

}  // namespace orestat
