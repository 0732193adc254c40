#include "geostat/rocks/rock_map.h"

#include <algorithm>
#include <utility>

#include "geostat/base/lists.h"
#include "geostat/deposit/rock_names.h"
#include "geostat/geometry/shapes.h"
#include "geostat/samples/declustering.h"
#include "io/destinations/staging.h"
#include "processing/catalogue.h"
#include "processing/estimation/target_set.h"
#include "processing/inputs/line_input.h"
#include "processing/inputs/rock_codes.h"

namespace orestat {
namespace {

constexpr auto kRaster =
    kOutputRaster.with(&P::label, Tr("Rock map"))
        .explained(Tr("A raster of the likeliest rock, and each rock's chance."));
constexpr auto kPolygons =
    P{P::kLayerOut, "OUTPUT_VECTOR", Tr("Rock polygons"),
      Tr("One feature for each rock, where it is the likeliest. Its name is in the column rock.")}
        .optional();

/// The samples that have a rock.
struct LoggedHoles {
  Samples samples;
  std::vector<int> rocks;
};

Polygon areaOf(Run& run, const Study& study, const Samples& samples) {
  const std::optional<Polygon> extent = readExtent(run, study);
  if (!study.domains.bounded()) return extent ? *extent : outlineOf(samples, run);
  const Polygon& boundary = study.domains.areas().front().polygon;
  Polygon area = extent ? intersect(boundary, *extent) : boundary;
  if (area.empty())
    throw Error(i18n("BOUNDARY lies outside EXTENT. Widen EXTENT, or leave it out."));
  return area;
}

void writeRaster(Run& run, const Study& study, const Grid& grid, const Polygon& area,
                 const RockMap& map, const std::vector<std::string>& names) {
  std::vector<std::string> bands{kRockBand};
  append(bands, rockBands(names));
  explainRockBand(names, run);
  RasterWriter& raster = run.rasterWriter(kRaster, grid, bands, study.frame.crs(),
                                          {i18n("%1 (rock map)", run.text(kRockField)), kRockBand});
  const std::vector<double> numbers = rockNumbers(names);
  const PolygonLocator locator(area);
  std::vector<double> values;
  for (std::size_t row = 0; row < grid.rows; ++row) {
    run.stopIfCancelled();
    values.assign(grid.columns * bands.size(), kNoValue);
    for (std::size_t column = 0; column < grid.columns; ++column) {
      const Point centre = grid.centre(column, row);
      if (!locator.contains(centre)) continue;
      const std::vector<double> chances = map.chancesAt(centre);
      double* out = &values[column * bands.size()];
      *out = numbers[std::ranges::max_element(chances) - chances.begin()];
      std::ranges::copy(chances, out + 1);
    }
    raster.writeRows(row, values);
  }
}

void writePolygons(Run& run, const Study& study, const Polygon& area, const RockMap& map,
                   const std::vector<std::string>& names) {
  const Schema schema{
      Schema::kMultiPolygons, study.frame.crs(), {{kRockBand, Column::kText}, {"area"}}};
  LayerWriter& writer = run.layerWriter(
      kPolygons, schema, {i18n("%1 (rock polygons)", run.text(kRockField)), kRockBand});
  const std::vector<Polygon> polygons = map.polygons(area, run);
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (polygons[k].area() > 1e-9 * area.area()) {
      writer.add({names[k], polygons[k].area()}, polygons[k]);
    } else {
      run.warn(i18n(
          "The rock %1 is nowhere the likeliest, so it has no polygon. The raster has its chance.",
          names[k]));
    }
  }
}

void logFit(const RockMap& map, const LoggedHoles& holes, const Polygon& area, Monitor& monitor) {
  const PolygonLocator locator(area);
  std::size_t inside = 0;
  std::size_t astray = 0;
  for (std::size_t i = 0; i < holes.samples.size(); ++i) {
    const Point place = holes.samples[i].at;
    if (!locator.contains(place)) continue;
    ++inside;
    astray += std::cmp_equal(map.likeliestAt(place), holes.rocks[i]) ? 0 : 1;
  }
  if (astray == 0) return;
  monitor.info(i18n(
      "Of %2 samples, %1 lie where the map shows another rock. They are close to a contact, or "
      "in a body that is too small for this drill spacing to outline.",
      astray, inside));
}

void mapRocks(Run& run) {
  if (!run.wants(kRaster) && !run.wants(kPolygons))
    throw Error(i18n("Nothing would be written. Set OUTPUT or OUTPUT_VECTOR."));
  const Study study(run);
  const RockCodes codes = readRocks(run, study);
  LoggedHoles holes;
  for (std::size_t i = 0; i < study.samples.size(); ++i) {
    if (codes.ofSamples[i] == kNone) continue;
    holes.samples.push_back(study.samples[i]);
    holes.rocks.push_back(codes.ofSamples[i]);
  }
  if (codes.blanks > 0) run.info(i18n("%1 samples have no rock, and are skipped.", codes.blanks));
  const Polygon area = areaOf(run, study, holes.samples);
  if (area.empty()) throw Error(i18n("The samples outline no area. Set BOUNDARY or EXTENT."));
  const Grid grid = readGrid(run, study, area.bounds());
  Stage simulating(run, Study::kProgress, 0.9);
  const RockMap map(holes.samples, holes.rocks, codes.names.size(), area.bounds(),
                    {run.count(kRealisations), run.count(kSeed), pathOf(run.scratchFile())},
                    simulating);
  logFit(map, holes, area, run);
  if (run.wants(kRaster)) writeRaster(run, study, grid, area, map, codes.names);
  if (run.wants(kPolygons)) writePolygons(run, study, area, map, codes.names);
}

}  // namespace

Algorithm rockMapAlgorithm() {
  return {"rockmap",
          Group::kBlocks,
          Tr("Rock map"),
          Tr("rock,lithology,geology,contact,facies,weathering,category,domains,probability"),
          Tr("Draws a geological map from the rock that each hole found. It simulates many sets of "
             "contacts that all fit the holes, as Estimate resource does.\n"
             "The raster holds the likeliest rock, and each rock's chance. The polygons follow the "
             "likeliest contacts, and can be edited and given as any BOUNDARY. For tonnes by rock, "
             "give the same field to Estimate resource, which counts the doubt about the contacts "
             "too."),
          Parameters{kInput.explained(Tr("A point layer of holes, on a plan or a section.")),
                     kRockField.explained(
                         Tr("A code such as a lithology, a weathering zone or a facies.")),
                     kCellSize,
                     kBoundary.explained(
                         Tr("The area to map. Empty: the extent, or else the drilled ground.")),
                     kExtent, kCellHeight, kRealisations.byDefault(200).advanced(), kSeed,
                     kMissingValues, kTargetCrs} +
              lineParameters() + Parameters{kRaster, kPolygons},
          {},
          mapRocks};
}

}  // namespace orestat
