#include "geostat/blocks/sub_blocks.h"
#include "processing/catalogue.h"
#include "processing/estimation/target_set.h"
#include "processing/inputs/parent_block.h"
#include "processing/inputs/sample_history.h"

namespace orestat {
namespace {

constexpr auto kOrebody =
    P{P::kPolygonLayer, "BOUNDARY", Tr("Orebody"), Tr("The polygons to fill with blocks.")};
constexpr auto kMaxF =
    P{P::kNumber, "MAX_F", Tr("Largest F(R)"),
      Tr("Edge blocks are split until the smallest side x perimeter / (4 x area) is at most this.")}
        .byDefault(0.05)
        .positive();
constexpr auto kOutput = P{P::kLayerOut, "OUTPUT", Tr("Blocks"),
                           Tr("Each with its parent and its fraction inside the orebody.")};
constexpr Result kVolumeError{"VOLUME_ERROR", Tr("Volume error (an area)")};
constexpr Result kBoundaryError{"BOUNDARY_ERROR", Tr("Boundary error (an area)")};

Grid parentGrid(Run& run, const Frame& frame, Box box) {
  if (const auto* extent = run.find<Placement>(kExtent))
    box = frame.forOther(*extent, run)(extent->bounds);
  const double width =
      run.optionalNumber(kCellSize).value_or(roundStep(std::max(box.width(), box.height()) / 20));
  if (!run.has(kCellSize)) run.info(i18n("Cell size: %1.", width));
  return Grid::covering(box, width, run.optionalNumber(kCellHeight).value_or(width));
}

void makeBlocks(Run& run) {
  const Frame frame = run.frameFor(run.layer(kOrebody).placement(), run.crs(kTargetCrs));
  const Domains domains = readDomains(run, frame, frame.forInput());
  const Grid grid = parentGrid(run, frame, domains.bounds());
  std::vector<int> halvings;
  double blocks = 0;
  for (const Domains::Area& area : domains.areas()) {
    halvings.push_back(halvingsFor(grid, area.polygon, run.number(kMaxF)));
    const Polygon inside = area.polygon.clipped(grid.extent());
    const double smallest = std::ldexp(std::min(grid.cellWidth, grid.cellHeight), -halvings.back());
    blocks += std::ceil(inside.area() / grid.cellArea() + 2 * inside.perimeter() / smallest);
  }
  requireFewBlocks(blocks);

  // Blocks on a section keep its plane, for the way back to the world.
  if (!frame.crs().known()) SampleHistory::of(run.layer(kOrebody)).passOn(run);
  Schema schema{Schema::kPolygons,
                frame.crs(),
                {{"parent", Column::kInteger}, {"fraction"}, {"inside", Column::kInteger}}};
  append(schema.columns, realColumns({kParentColumns.begin(), kParentColumns.end()}));
  if (domains.named()) schema.columns.push_back({"domain", Column::kText});
  LayerWriter& writer = run.layerWriter(kOutput, schema, {i18n("Blocks")});
  double included = 0;
  double leftOut = 0;
  double total = 0;
  for (std::size_t d = 0; d < domains.count(); ++d) {
    Stage stage(run, share(d, domains.count()), share(d + 1, domains.count()));
    run.info(i18n("The smallest block is %1 x %2.", std::ldexp(grid.cellWidth, -halvings[d]),
                  std::ldexp(grid.cellHeight, -halvings[d])));
    forEachSubBlock(grid, domains.areas()[d].polygon, halvings[d], stage,
                    [&](const SubBlock& block) {
                      run.stopIfCancelled();
                      (block.mostlyInside() ? included : leftOut) +=
                          block.box.area() * std::min(block.fraction, 1 - block.fraction);
                      total += block.box.area() * block.fraction;
                      std::vector<Cell> cells{wholeNumber(block.parent), block.fraction,
                                              wholeNumber(block.mostlyInside() ? 1 : 0)};
                      append(cells, parentCells(grid.cell(block.parent)));
                      if (domains.named()) cells.emplace_back(domains.name(d));
                      writer.add(cells, Polygon::of(block.box));
                    });
  }
  if (total == 0) throw Error(i18n("EXTENT lies outside the boundary. Check it and its CRS."));
  run.set(kVolumeError, included - leftOut);
  run.set(kBoundaryError, (included + leftOut) / 2);
  run.info(
      i18n("Counted whole, the blocks that are mostly inside have a volume error of %1 and a "
           "boundary error of %2. "
           "Counted by their fractions, all the blocks have none.",
           percent((included - leftOut) / total), percent((included + leftOut) / 2 / total)));
}

}  // namespace

Algorithm blockGridAlgorithm() {
  return {"blockgrid",
          Group::kBlocks,
          Tr("Block grid"),
          Tr("block model,sub-blocks,quadtree,grid"),
          Tr("Fills an orebody with blocks, and splits those on its edge until they follow it "
             "closely enough.\n"
             "Give the result to any estimator as its targets: sub-blocks take their parent's "
             "estimate. Grade-tonnage "
             "then counts each by its fraction inside the orebody."),
          {kOrebody,
           kCellSize.explained(
               Tr("The width of a parent block. Empty: about a twentieth of the orebody.")),
           kCellHeight, kMaxF,
           kDomainField.explained(Tr("A field of the orebody. Each domain gets its own blocks.")),
           kExtent.advanced(), kTargetCrs, kOutput},
          {kVolumeError, kBoundaryError},
          makeBlocks};
}

}  // namespace orestat
