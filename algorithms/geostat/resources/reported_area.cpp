#include "geostat/resources/reported_area.h"

#include <algorithm>
#include <span>

#include "geostat/base/parallel.h"
#include "geostat/blocks/coverage.h"
#include "geostat/classes/drill_spacing_at.h"
#include "geostat/geometry/shapes.h"

namespace orestat {

ReportedArea::ReportedArea(const SampleGroup& group, const ResourceOptions& options) {
  const Polygon& drilledGround = group.drilledGround;
  for (const Domains::Area& area : options.domains.areas())
    polygons.push_back(options.extent ? intersect(area.polygon, *options.extent) : area.polygon);
  for (Polygon& polygon : polygons) {
    if (group.outline) polygon = intersect(polygon, *group.outline);
  }
  summary.source = !polygons.empty() ? AreaSummary::kBoundary
                   : options.extent  ? AreaSummary::kExtent
                                     : AreaSummary::kDrilledGround;
  if (polygons.empty()) polygons.push_back(options.extent.value_or(drilledGround));
  summary.polygon = unite(polygons);
  if (summary.polygon.empty())
    throw Error(i18n("EXTENT lies outside the boundary. Check it and its CRS."));
  if (!summary.polygon.bounds().meets(drilledGround.bounds())) {
    throw Error(
        i18n("The area to report lies away from all the samples. Check EXTENT and BOUNDARY, and "
             "their CRSs."));
  }
}

std::vector<DepositBlock> ReportedArea::blocksOf(std::size_t domain, const Samples& holes,
                                                 const ResourceOptions& options,
                                                 const Monitor& monitor) {
  const Grid& grid = options.grid;
  std::vector<DepositBlock> blocks;
  forEachCoveredCell(grid, polygons[domain], [&](std::size_t cell, double share) {
    if (blocks.size() % 65536 == 0) monitor.stopIfCancelled();
    blocks.push_back({.cell = cell, .fraction = share});
  });
  sortOrCancel(blocks, monitor, [](const auto& a, const auto& b) { return a.cell < b.cell; });
  const HoleSpacing drilling(holes);
  Silent silent(monitor);
  parallelChunks(blocks.size(), 4096, silent, [&](std::size_t begin, std::size_t end) {
    for (DepositBlock& block : std::span(blocks).subspan(begin, end - begin)) {
      block.distance = drilling.distanceAt(grid.centre(block.cell));
      block.spacing = drilling.spacingAt(grid.centre(block.cell));
    }
  });
  std::erase_if(blocks, [&](const DepositBlock& block) {
    if (block.distance > options.maxDistance) summary.tooFar += block.fraction * grid.cellArea();
    return block.distance > options.maxDistance;
  });
  return blocks;
}

}  // namespace orestat
