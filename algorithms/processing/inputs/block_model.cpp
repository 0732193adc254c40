#include "processing/inputs/block_model.h"

#include <numeric>

#include "geostat/blocks/coverage.h"

namespace orestat {
namespace {

/// A fraction and a boundary that both trim a block say the same thing, so the lesser holds, not
/// their product.
void limitTo(double most, std::vector<double>& areas) {
  const double total = std::accumulate(areas.begin(), areas.end(), 0.0);
  if (!(total > most)) return;
  for (double& area : areas) area = most * (area / total);
}

void requireLevel(const Feature& block, const Layer& layer) {
  Box plan;
  Box heights;
  for (const Vertex& vertex : block.vertices()) {
    plan.include(vertex.at);
    if (!std::isnan(vertex.z)) heights.include(Point{vertex.z, 0});
  }
  if (heights.empty() || heights.width() <= 0.05 * plan.diagonal()) return;
  throw Error(
      i18n("Feature %1 of '%2' is tilted, so its area in plan is not its true area. Use the blocks "
           "as they lie on their section. If their thickness is vertical, run Drop M/Z values.",
           block.id(), layer.name()));
}

}  // namespace

void forEachStrip(const Grid& grid, Monitor& monitor,
                  const std::function<void(std::size_t, std::size_t)>& visit) {
  constexpr std::size_t kRows = 16;
  for (std::size_t first = 0; first < grid.rows; first += kRows) {
    monitor.stopIfCancelled();
    monitor.progress(share(first, grid.rows));
    visit(first, std::min(kRows, grid.rows - first));
  }
}

void requireUnmoved(const Raster& raster, const Reprojection& reprojection) {
  if (reprojection.qgis() == nullptr) return;
  throw Error(
      i18n("The raster '%1' is in %2, which is in degrees or is not the working CRS. Estimate it "
           "again in a projected CRS, or reproject it with Warp.",
           raster.placement().name, raster.placement().crs.name()));
}

BlockModel::BlockModel(Run& run, const Parameter& field) : rules_(numberRules(run)) {
  if (run.has(kInputRaster) == run.has(kInputBlocks))
    throw Error(i18n("Give either INPUT_RASTER or INPUT_BLOCKS."));
  if (run.has(kInputRaster)) {
    raster_.emplace(run.rasters(kInputRaster).front().open());
    grades_ = {run.has(kBand) ? raster_->band(run.text(kBand)) : 0};
    return;
  }
  layer_ = &run.layer(kInputBlocks);
  if (layer_->kind() != GeometryKind::kPolygon)
    throw Error(i18n("'%1' is not a polygon layer, so its blocks have no area.", layer_->name()));
  grades_ = {layer_->column(run.has(field) ? run.text(field) : "estimate")};
  fractionColumn_ = layer_->findColumn("fraction");
  domainColumn_ = layer_->findColumn("domain");
}

bool BlockModel::has(const std::string& column) const {
  return raster_ ? raster_->hasBand(column) : layer_->findColumn(column).has_value();
}

bool BlockModel::holdsRealisations() const {
  return raster_ && std::ranges::all_of(raster_->bands(), [](const std::string& band) {
           return band.starts_with("real_");
         });
}

void BlockModel::useAllBands() {
  if (!raster_) throw Error(i18n("Realisations come as the bands of a raster. Give INPUT_RASTER."));
  grades_.resize(raster_->bands().size());
  std::iota(grades_.begin(), grades_.end(), 0);
}

std::size_t BlockModel::addExtra(const std::string& column) {
  extras_.push_back(raster_ ? raster_->band(column) : layer_->column(column));
  return extras_.size() - 1;
}

double BlockModel::fractionOf(const Feature& feature) const {
  const double fraction =
      fractionColumn_ ? readNumber(feature.cell(*fractionColumn_), rules_.forMeasurements()) : 1;
  if (fraction >= 0 && fraction <= 1 + 1e-6) return fraction;
  throw Error(
      i18n("Feature %1 of '%2' has the fraction %3. It must be from 0 to 1; if the column "
           "means something else, rename it.",
           feature.id(), layer_->name(), fraction));
}

// Rock types and pit stages may both be called 1 and 2.
bool BlockModel::sharesDomains(const Reprojection& reprojection, const Domains& domains,
                               Monitor& monitor) const {
  if (!fractionColumn_ || !domainColumn_ || !domains.named()) return false;
  double named = 0;
  double misplaced = 0;
  Silent silent(monitor);
  layer_->forEach(reprojection, silent, [&](const Feature& feature) {
    const int own = domains.find(textOf(feature.cell(*domainColumn_)));
    const double fraction = readNumber(feature.cell(*fractionColumn_), rules_.forMeasurements());
    if (own == kNone || !(fraction > 0)) return;
    const Polygon polygon = feature.polygon();
    if (polygon.empty()) return;
    double elsewhere = 0;
    for (std::size_t d = 0; d < domains.count(); ++d)
      elsewhere += own == static_cast<int>(d) ? 0 : domains.overlap(d, polygon);
    named += fraction * polygon.area();
    misplaced += std::max(0.0, elsewhere - (1 - fraction) * polygon.area());
  });
  if (misplaced <= 0.005 * named) return true;
  monitor.warn(i18n(
      "The blocks' domains are not the boundary's, though names match. Blocks are counted where "
      "they lie."));
  return false;
}

void BlockModel::forEach(const Reprojection& reprojection, const Domains& domains, Monitor& monitor,
                         const std::function<void(const Block&)>& visit) const {
  if (raster_) {
    requireUnmoved(*raster_, reprojection);
    forEachCell(domains, monitor, visit);
    return;
  }
  const bool byName = sharesDomains(reprojection, domains, monitor);
  const bool hasZ = layer_->hasZ();
  const NumberRules measurements = rules_.forMeasurements();
  std::vector<double> extras(extras_.size());
  std::vector<double> areas(domains.count());
  std::size_t empty = 0;
  bool repaired = false;
  layer_->forEach(reprojection, monitor, [&](const Feature& feature) {
    const double grade = readNumber(feature.cell(grades_.front()), rules_);
    if (hasZ) requireLevel(feature, *layer_);
    const Polygon polygon = feature.polygon(&repaired);
    if (std::isnan(grade) || polygon.empty()) {
      ++empty;
      return;
    }
    for (std::size_t i = 0; i < extras.size(); ++i)
      extras[i] = readNumber(feature.cell(extras_[i]), measurements);
    const Block block{
        polygon.bounds(), &polygon, {&grade, 1},
        extras,           areas,    domainColumn_ ? textOf(feature.cell(*domainColumn_)) : "",
        &feature};
    // Where domains meet, each has its own copy of the block.
    const int own = byName ? domains.find(block.domain) : kNone;
    for (std::size_t d = 0; d < areas.size(); ++d)
      areas[d] = own == kNone || own == static_cast<int>(d) ? domains.overlap(d, polygon) : 0;
    limitTo(fractionOf(feature) * polygon.area(), areas);
    visit(block);
  });
  if (repaired)
    monitor.warn(i18n("'%1' has invalid polygons, which were repaired.", layer_->name()));
  if (empty > 0)
    monitor.warn(i18n("%1 blocks have no grade or no area, and are not counted.", empty));
}

void BlockModel::forEachCell(const Domains& domains, Monitor& monitor,
                             const std::function<void(const Block&)>& visit) const {
  const Grid& grid = raster_->grid();
  const NumberRules measurements = rules_.forMeasurements();
  std::vector<double> values(grades_.size() + extras_.size());
  std::vector<double> areas(domains.count());
  forEachStrip(grid, monitor, [&](std::size_t first, std::size_t rows) {
    std::vector<std::vector<double>> bands;
    for (const auto* wanted : {&grades_, &extras_}) {
      for (const std::size_t band : *wanted) bands.push_back(raster_->readRows(band, first, rows));
    }
    const std::vector<double> fractions =
        has("fraction") ? raster_->readRows(raster_->band("fraction"), first, rows)
                        : std::vector(rows * grid.columns, 1.0);
    std::vector<std::vector<double>> shares;
    for (const Domains::Area& area : domains.areas())
      shares.push_back(coverageOfRows(grid, first, rows, area.polygon));
    for (std::size_t i = 0; i < rows * grid.columns; ++i) {
      for (std::size_t band = 0; band < values.size(); ++band)
        values[band] = readNumber(bands[band][i], band < grades_.size() ? rules_ : measurements);
      const auto grades = std::span(values).first(grades_.size());
      if (std::ranges::any_of(grades, [](double grade) { return std::isnan(grade); })) continue;
      for (std::size_t d = 0; d < areas.size(); ++d)
        areas[d] = (shares.empty() ? 1 : shares[d][i]) * grid.cellArea();
      limitTo(fractions[i] * grid.cellArea(), areas);
      visit({grid.cell(first * grid.columns + i), nullptr, grades,
             std::span(values).subspan(grades_.size()), areas});
    }
  });
}

}  // namespace orestat
