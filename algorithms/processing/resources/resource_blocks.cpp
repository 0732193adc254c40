#include "processing/resources/resource_blocks.h"

#include "ui/report/report.h"

namespace orestat {

ResourceBlocks::ResourceBlocks(Run& run, const Study& study, const ReportedArea& area,
                               TargetSet& targets, const std::vector<std::string>& bands)
    : run_(run),
      domains_(study.domains),
      area_(area),
      bands_(bands.size()),
      fractionBand_(std::ranges::find(bands, "fraction") - bands.begin()) {
  const std::string title = i18n("%1 (resource)", study.fields[0]);
  targets.writesVector = !domains_.named();
  sink_ = targets.sink(bands, title);
  if (targets.writesVector || !run.wants(kOutputVector)) return;
  Schema schema{Schema::kPolygons, study.frame.crs(), realColumns(bands)};
  schema.columns.push_back({"domain", Column::kText});
  byDomain_ = &run.layerWriter(kOutputVector, schema, {title, bands.front()});
}

void ResourceBlocks::write(Tile& tile) {
  std::size_t shown = 0;
  for (std::size_t i = 0; i < tile.targets.size(); ++i) {
    const Target& block = tile.targets[i];
    const auto values = std::span(tile.values).subspan(i * bands_, bands_);
    if (byDomain_ != nullptr) {
      std::vector<Cell> cells(values.begin(), values.end());
      cells.emplace_back(domains_.name(block.domain));
      byDomain_->add(cells, Polygon::of(area_.grid.cell(block.id)));
    }
    const bool isMain = block.domain == area_.domainOf(block.id);
    shown += isMain ? 1 : 0;
    if (std::isnan(values[0])) continue;
    inBlocks_ += values[0] * values[fractionBand_];
    values[fractionBand_] = area_.fractionOf(block.id);
    if (isMain) inRaster_ += values[0] * values[fractionBand_];
  }
  tile.targets.resize(shown);
  tile.values.resize(shown * bands_);
  sink_(tile);
}

void ResourceBlocks::warnOfHiddenMetal() const {
  if (!run_.wants(kOutputRaster) || !(std::abs(inRaster_ / inBlocks_ - 1) > 0.02)) return;
  run_.warn(
      i18n("Where domains share a cell the raster shows only the largest, so its mean grade is %1 "
           "of the blocks'. Count from the table or from OUTPUT_VECTOR, or use smaller cells.",
           percent(inRaster_ / inBlocks_)));
}

}  // namespace orestat
