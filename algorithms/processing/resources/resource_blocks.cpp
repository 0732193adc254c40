#include "processing/resources/resource_blocks.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <span>
#include <utility>

#include "geostat/deposit/rock_names.h"
#include "processing/estimation/target_set.h"
#include "processing/inputs/grade_record.h"
#include "processing/inputs/rock_codes.h"

namespace orestat {
namespace {

constexpr std::size_t kStripRows = 16;

}  // namespace

ResourceBlocks::ResourceBlocks(Run& run, const DepositModel& model, const Selection& selection,
                               Crs crs, std::string title, Parameters outputs, bool hasKriged)
    : run_(run),
      contents_(contentsOf(model, selection)),
      variables_(model.variables),
      classifies_(selection.classifies()),
      crs_(std::move(crs)),
      title_(std::move(title)),
      outputs_(std::move(outputs)),
      hasKriged_(hasKriged) {
  // Diluted grades no longer go with the body's own thickness.
  if (variables_.thickness && selection.miningWidth <= *variables_.thickness)
    run.describeOutputs(kRecordedThickness, exactNumber(*variables_.thickness));
  if (variables_.density) run.describeOutputs(kRecordedDensity, exactNumber(*variables_.density));
  // A clash of names is found before the work, not after it.
  chooseBands({});
  std::set<std::string> taken{"domain", "group", "xc", "yc", "xinc", "yinc", "tonnes"};
  if (variables_.density) taken.insert("density");
  for (const Band& band : bands_) {
    if (taken.insert(lowerCase(band.name)).second) continue;
    throw Error(
        i18n("OTHER_FIELDS names '%1', which is also the name of a band of the blocks. Rename that "
             "field.",
             band.name));
  }
  const bool savesModel = std::ranges::any_of(outputs_, [&](const Parameter& output) {
    return output.kind == P::kDepositOut && run.wants(output);
  });
  std::erase_if(outputs_, [&](const Parameter& output) {
    const bool isStacked = output.kind == P::kRasterOut && model.hasGroups() && run.wants(output);
    if (isStacked && !savesModel) {
      run.caution({i18n("Groups lie over each other, so no raster is written. Their blocks go to "
                        "OUTPUT_VECTOR."),
                   {},
                   0});
    }
    return isStacked || !run.wants(output);
  });
}

void ResourceBlocks::chooseBands(const std::vector<double>& cutoffs) {
  using Block = CountedBlock;
  const auto addContent = [&](std::string name, std::size_t index) {
    bands_.push_back(
        {std::move(name), [index](const Block& block) { return block.contents[index]; }});
  };
  bands_ = {{"estimate", &Block::estimate}, {"q5", &Block::q5}, {"q95", &Block::q95}};
  for (std::size_t c = 0; c < cutoffs.size(); ++c)
    bands_.push_back({bandName("prob_", cutoffs[c]),
                      [c](const Block& block) { return block.probabilities[c]; }});
  append(bands_, {{"variance", &Block::variance},
                  {"simulated_mean", &Block::simulatedMean},
                  {"fraction", &Block::fraction}});
  if (!variables_.thickness) bands_.push_back({"thickness", &Block::thickness});
  releasedBands_ = bands_.size();
  if (hasKriged_) bands_.push_back({"kriged", &Block::kriged});
  bands_.push_back(
      {"distance", [this](const Block& block) { return model_->blocks[block.index].distance; }});
  for (std::size_t k = contents_.hasGrade ? 1 : 0; k < contents_.elements.size(); ++k)
    addContent(contents_.elements[k].column, k);
  if (!contents_.equivalent.empty()) addContent("equivalent", contents_.equivalentIndex());
  if (!variables_.density) bands_.push_back({"density", &Block::density});
  if (classifies_) bands_.push_back({"class", &Block::resourceClass});
  for (std::size_t k = 0; k < variables_.others.size(); ++k)
    bands_.push_back({variables_.others[k], [k](const Block& block) { return block.others[k]; }});
  if (!variables_.rocks.empty()) addRockBands();
  if (contents_.hasValue) {
    const bool isTaken = std::ranges::count(contents_.elements, "value", [](const Element& one) {
                           return lowerCase(one.column);
                         }) > 0;
    addContent(isTaken ? "value_per_t" : "value", contents_.valueIndex());
  }
}

bool ResourceBlocks::holdsRock(const Band& band) const {
  return !variables_.rocks.empty() && band.name == kRockBand;
}

void ResourceBlocks::addRockBands() {
  std::vector<std::string> taken(bands_.size());
  std::ranges::transform(bands_, taken.begin(), &Band::name);
  bands_.push_back(
      {kRockBand, [numbers = rockNumbers(variables_.rocks)](const CountedBlock& block) {
         return numbers[block.likeliestRock()];
       }});
  const std::vector<std::string> names = rockBands(variables_.rocks, taken);
  for (std::size_t k = 0; k < names.size(); ++k)
    bands_.push_back({names[k], [k](const CountedBlock& block) { return block.rockChances[k]; }});
}

void ResourceBlocks::begin(const DepositModel& model, const Cutoffs& cutoffs,
                           const std::vector<std::string>& shapes) {
  model_ = &model;
  grid_ = model.grid;
  realisations_ = model.realisations;
  shapes_ = shapes;
  chooseBands(cutoffs.listed);
  for (const Parameter& output : outputs_) {
    if (output.kind != P::kRasterOut) {
      openLayer(output);
      continue;
    }
    std::vector<std::string> names(bands_.size());
    std::ranges::transform(bands_, names.begin(), &Band::name);
    explainRockBand(variables_.rocks, run_);
    raster_ = &run_.rasterWriter(output, model.grid, names, crs_, {title_});
    strip_.assign(kStripRows * model.grid.columns * bands_.size(), kNoValue);
  }
}

void ResourceBlocks::openLayer(const Parameter& output) {
  Schema schema{Schema::kPolygons, crs_};
  std::vector<Column>& columns = schema.columns;
  for (const Band& band : bands_)
    columns.push_back({band.name, band.name == "class" ? Column::kInteger
                                  : holdsRock(band)    ? Column::kText
                                                       : Column::kReal});
  if (!model_->domains.empty())
    columns.insert(columns.begin() + static_cast<std::ptrdiff_t>(releasedBands_),
                   {"domain", Column::kText});
  append(columns, realColumns({"xc", "yc", "xinc", "yinc", "tonnes"}));
  if (variables_.density) columns.push_back({"density"});
  if (model_->hasGroups()) columns.push_back({"group", Column::kText});
  if (!shapes_.empty()) columns.push_back({"shape", Column::kText});
  layers_.push_back(&run_.layerWriter(output, schema, {title_, bands_.front().name}));
}

void ResourceBlocks::writeFeature(const CountedBlock& block) {
  const DepositBlock& ground = model_->blocks[block.index];
  const DepositPart& part = model_->partOf(ground);
  const Grid& grid = model_->grid;
  std::vector<Cell> cells;
  for (const Band& band : bands_) {
    if (holdsRock(band)) {
      cells.push_back(ground.isEstimated ? variables_.rocks[block.likeliestRock()] : Cell());
      continue;
    }
    const double value = ground.isEstimated ? band.of(block) : kNoValue;
    cells.push_back(band.name == "class" && ground.isEstimated ? wholeNumber(block.resourceClass)
                                                               : value);
  }
  if (!model_->domains.empty())
    cells.emplace(cells.begin() + static_cast<std::ptrdiff_t>(releasedBands_),
                  model_->domains[part.domain]);
  const Point centre = grid.centre(ground.cell);
  append(cells, {centre.x, centre.y, grid.cellWidth, grid.cellHeight, block.tonnes});
  if (variables_.density) cells.emplace_back(block.density);
  if (model_->hasGroups()) cells.emplace_back(model_->groups[part.group].name);
  if (!shapes_.empty()) cells.push_back(block.shape == kNone ? Cell() : shapes_[block.shape]);
  for (LayerWriter* layer : layers_) layer->add(cells, Polygon::of(grid.cell(ground.cell)));
}

void ResourceBlocks::write(const CountedBlock& block) {
  if (!layers_.empty()) writeFeature(block);
  const DepositBlock& ground = model_->blocks[block.index];
  if (!ground.isEstimated) return;
  if (!std::isnan(block.estimate)) {
    ++stored_.inLayer;
    stored_.inRaster += block.isLargest ? 1 : 0;
  }
  if (raster_ == nullptr) return;
  inBlocks_ += block.estimate * block.fraction;
  if (!block.isLargest) return;
  inRaster_ += block.estimate * block.cellFraction;
  const std::size_t columns = grid_.columns;
  writeStripsBefore(ground.cell / columns / kStripRows * kStripRows);
  double* out = &strip_[(ground.cell - firstRow_ * columns) * bands_.size()];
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

void ResourceBlocks::finish(const Count& count) {
  if (!outputs_.empty() && !count.cutoffs.curve.empty()) {
    stored_.curve = TonnageCurve::of(count.curve, contents_, realisations_);
    stored_.band = contents_.hasValue             ? bands_.back().name
                   : contents_.equivalent.empty() ? "estimate"
                                                  : "equivalent";
    run_.describeOpenOutputs(StoredCurve::kKey, stored_.text());
  }
  if (raster_ == nullptr) return;
  writeStripsBefore(grid_.rows);
  if (!(std::abs(inRaster_ / inBlocks_ - 1) > 0.02)) return;
  run_.caution(
      {i18n("Where domains share a cell the raster shows only the largest, so its mean grade is %1 "
            "of the blocks'. Count from the table or from OUTPUT_VECTOR, or use smaller cells.",
            percent(inRaster_ / inBlocks_)),
       {},
       0});
}

}  // namespace orestat
