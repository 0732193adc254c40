#include "geostat/blocks/coverage.h"
#include "geostat/blocks/edge_extrapolation.h"
#include "processing/catalogue.h"
#include "processing/inputs/block_model.h"
#include "processing/inputs/grade_record.h"

namespace orestat {
namespace {

constexpr auto kRaster = P{P::kRaster, "INPUT", Tr("Raster of grades"),
                           Tr("An estimate with empty cells near its edges.")};
constexpr auto kOrebody =
    P{P::kPolygonLayer, "BOUNDARY", Tr("Boundary"), Tr("Empty cells inside it are filled.")};
constexpr auto kPartialCells =
    P{P::kFlag, "PARTIAL_CELLS", Tr("Also fill cells that are partly inside"),
      Tr("Grade-tonnage then counts the boundary's whole area.")};
constexpr auto kOutput = P{P::kRasterOut, "OUTPUT", Tr("Filled estimate"),
                           Tr("The band extrapolated is 1 in the cells that were filled.")};
constexpr Result kFilled{"FILLED", Tr("Cells filled")};

void extrapolate(Run& run) {
  const Raster raster = run.rasters(kRaster).front().open();
  const Grid& grid = raster.grid();
  if (grid.cells() > 25000000)
    throw Error(i18n("The raster has more than 25,000,000 cells. Clip it, or use larger cells."));
  const Frame frame = run.frameFor(raster.placement(), {});
  requireUnmoved(raster, frame.forInput());
  const Domains boundary = readDomains(run, frame);
  if (boundary.overlap(0, Polygon::of(grid.extent())) <
      boundary.areas().front().polygon.area() * (1 - 1e-6)) {
    run.warn(i18n(
        "Part of the boundary lies beyond the raster, and stays empty. Estimate a larger EXTENT."));
  }
  const std::vector<double> shares =
      coverageOfRows(grid, 0, grid.rows, boundary.areas().front().polygon);
  const bool partial = run.flag(kPartialCells);
  std::vector<bool> wanted(grid.cells());
  for (std::size_t cell = 0; cell < wanted.size(); ++cell)
    wanted[cell] = partial ? shares[cell] > 0 : boundary.at(grid.centre(cell)) != kNone;

  const std::vector<double> before =
      raster.readRows(run.has(kBand) ? raster.band(run.text(kBand)) : 0, 0, grid.rows);
  const std::vector<double> grades = extrapolateEdges(grid, before, wanted, run);
  std::vector<std::string> bands{"estimate", "extrapolated"};
  std::vector<double> thicknesses;
  if (raster.hasBand("thickness")) {  // tonnes need it in the same cells
    thicknesses = extrapolateEdges(grid, raster.readRows(raster.band("thickness"), 0, grid.rows),
                                   wanted, run);
    bands.emplace_back("thickness");
  }
  std::vector<double> fractions;
  if (raster.hasBand("fraction")) {
    fractions = raster.readRows(raster.band("fraction"), 0, grid.rows);
    bands.emplace_back("fraction");
  }
  passOnEstimatedGrade(run, raster.metadata());
  RasterWriter& writer = run.rasterWriter(kOutput, grid, bands, frame.crs(),
                                          {i18n("%1 (filled)", raster.placement().name)});
  std::size_t filled = 0;
  std::size_t unseen = 0;
  forEachStrip(grid, run, [&](std::size_t first, std::size_t rows) {
    std::vector<double> values;
    for (std::size_t cell = first * grid.columns; cell < (first + rows) * grid.columns; ++cell) {
      const bool empty = std::isnan(grades[cell]);
      const bool isNew = !empty && std::isnan(before[cell]);
      filled += isNew ? 1 : 0;
      unseen += empty && wanted[cell] ? 1 : 0;
      values.insert(values.end(), {grades[cell], empty ? kNoValue : real(isNew)});
      if (!thicknesses.empty()) values.push_back(thicknesses[cell]);
      if (!fractions.empty()) values.push_back(isNew ? shares[cell] : fractions[cell]);
    }
    writer.writeRows(first, values);
  });
  run.set(kFilled, wholeNumber(filled));
  run.info(i18n("%1 cells were filled.", filled));
  if (unseen > 0)
    run.warn(
        i18n("%1 cells see no estimate in any of the eight directions, and stay empty.", unseen));
}

}  // namespace

Algorithm extrapolateEdgesAlgorithm() {
  return {
      "extrapolateedges",
      Group::kBlocks,
      Tr("Extrapolate edges"),
      Tr("extrapolate,fill,edges,empty cells"),
      Tr("Fills the cells inside the orebody that the search left empty, by carrying on the trend "
         "of the nearest "
         "estimates.\n"
         "These grades rest on no sample, so they are flagged. A thickness band is filled too."),
      {kRaster, kOrebody, kPartialCells, kBand, kOutput},
      {kFilled},
      extrapolate};
}

}  // namespace orestat
