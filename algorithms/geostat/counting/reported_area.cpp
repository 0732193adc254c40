#include "geostat/counting/reported_area.h"

#include <algorithm>
#include <span>

#include "geostat/base/parallel.h"
#include "geostat/blocks/coverage.h"
#include "geostat/geometry/shapes.h"

namespace orestat {

ReportedArea::ReportedArea(const Grid& grid, const Polygon& drilledGround,
                           const std::vector<Samples>& holes, const ResourceOptions& options,
                           Monitor& monitor) {
  for (const Domains::Area& area : options.domains.areas())
    polygons.push_back(options.extent ? intersect(area.polygon, *options.extent) : area.polygon);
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
  for (std::size_t domain = 0; domain < polygons.size(); ++domain)
    addBlocks(grid, static_cast<int>(domain), holes[domain], options, monitor);
  shareCells();
}

void ReportedArea::addBlocks(const Grid& grid, int domain, const Samples& holes,
                             const ResourceOptions& options, Monitor& monitor) {
  constexpr std::size_t kRowsAtOnce = 64;
  const Polygon& polygon = polygons[domain];
  const Polygon mined = options.depletion.empty() || polygon.empty()
                            ? Polygon()
                            : intersect(polygon, options.depletion);
  summary.depleted += mined.area();
  if (holes.empty()) {
    summary.withoutGrade += polygon.area() - mined.area();
    return;
  }
  std::vector<Block> own;
  for (std::size_t row = 0; row < grid.rows; row += kRowsAtOnce) {
    monitor.stopIfCancelled();
    const std::size_t rows = std::min(kRowsAtOnce, grid.rows - row);
    const std::vector<double> inside = coverageOfRows(grid, row, rows, polygon);
    const std::vector<double> gone = coverageOfRows(grid, row, rows, mined);
    for (std::size_t i = 0; i < inside.size(); ++i) {
      if (inside[i] - gone[i] > 1e-8)
        own.push_back({row * grid.columns + i, domain, inside[i] - gone[i]});
    }
  }
  const HoleSpacing drilling(holes);
  Silent silent(monitor);
  parallelChunks(own.size(), 4096, silent, [&](std::size_t begin, std::size_t end) {
    for (Block& block : std::span(own).subspan(begin, end - begin)) {
      block.distance = drilling.distanceAt(grid.centre(block.cell));
      block.spacing = drilling.spacingAt(grid.centre(block.cell));
    }
  });
  for (const Block& block : own) {
    if (block.distance <= options.maxDistance) {
      blocks.push_back(block);
    } else {
      summary.tooFar += block.fraction * grid.cellArea();
    }
  }
}

void ReportedArea::shareCells() {
  std::ranges::stable_sort(blocks, {}, &Block::cell);
  for (auto first = blocks.begin(), end = first; first != blocks.end(); first = end) {
    double fraction = 0;
    for (end = first; end != blocks.end() && end->cell == first->cell; ++end)
      fraction += end->fraction;
    for (auto block = first; block != end; ++block) block->cellFraction = std::min(fraction, 1.0);
    std::ranges::max_element(first, end, {}, &Block::fraction)->isLargest = true;
  }
}

}  // namespace orestat
