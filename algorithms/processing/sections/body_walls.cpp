#include "processing/sections/body_walls.h"

#include "io/meshes/dxf.h"
#include "io/tables/number_column.h"
#include "processing/inputs/intercept_columns.h"
#include "processing/inputs/parameters.h"
#include "processing/inputs/topography.h"

namespace orestat {
namespace {

constexpr auto kOutputMesh =
    P{P::kLayerOut, "OUTPUT_MESH", Tr("Mesh"),
      Tr("Going back from blocks: each body as a closed surface of triangles, for the 3D view.")}
        .onRequest();
constexpr auto kOutputWireframe = P{P::kFileOut, "OUTPUT_WIREFRAME", Tr("Wireframe"),
                                    Tr("The same mesh as DXF, for mine software.")}
                                      .of("DXF files (*.dxf)")
                                      .onRequest();
constexpr auto kOutputRoof = P{P::kRasterOut, "OUTPUT_ROOF", Tr("Roof"),
                               Tr("Going back from the blocks of a bed: the elevation of its top, "
                                  "with a band for each body.")}
                                 .onRequest();
constexpr auto kOutputFloor = P{P::kRasterOut, "OUTPUT_FLOOR", Tr("Floor"),
                                Tr("Going back from the blocks of a bed: the elevation of its "
                                   "base, with a band for each body.")}
                                  .onRequest();

Triangles trianglesOf(const Solid& solid) {
  Triangles triangles;
  for (const auto* faces : {&solid.roof, &solid.floor, &solid.rim}) {
    for (const Solid::Face& face : *faces) {
      auto& corners = triangles.emplace_back();
      for (std::size_t k = 0; k < 3; ++k) {
        const Point3 corner = solid.corners[face[k]];
        corners[k] = {{corner.x, corner.y}, corner.z};
      }
    }
  }
  return triangles;
}

}  // namespace

Parameters wallInputs() {
  return {kTopography.advanced().explained(
      Tr("A raster of the ground's elevation, at which the mesh and the roof are cut off."))};
}

Parameters wallOutputs() { return {kOutputMesh, kOutputWireframe, kOutputRoof, kOutputFloor}; }

bool wantsWalls(const Run& run) {
  return std::ranges::any_of(wallOutputs(), [&](const Parameter& one) { return run.wants(one); });
}

BodyWalls::BodyWalls(Run& run, const Layer& blocks) : run_(run), layerName_(blocks.name()) {
  if (!wantsWalls(run)) return;
  thickness_ = blocks.findColumn(kThicknessColumn);
  fraction_ = blocks.findColumn("fraction");
  if (thickness_ && blocks.kind() == GeometryKind::kPolygon) return;
  throw Error(
      i18n("The mesh, the roof and the floor need blocks with a column thickness, which '%1' is "
           "not. Estimate with a THICKNESS_FIELD, and use that run's layer of blocks.",
           blocks.name()));
}

void BodyWalls::add(const Feature& feature, const std::string& body, std::size_t surface) {
  if (!thickness_) return;
  const NumberRules rules = NumberRules().forMeasurements();
  Solid::Block block{{},
                     readNumber(feature.cell(*thickness_), rules),
                     fraction_ ? readNumber(feature.cell(*fraction_), rules) : 1};
  for (const Vertex& vertex : feature.vertices()) block.box.include(vertex.at);
  if (block.box.empty() || !(block.width >= 0 && block.fraction > 0 && block.box.area() > 0))
    return;
  smallestSide_ = std::min({smallestSide_, block.box.width(), block.box.height()});
  blocks_[{surface, body}].push_back(block);
}

void BodyWalls::write(const std::vector<Surface>& surfaces, const Crs& crs,
                      const std::vector<Point3>& collars) {
  if (!thickness_) return;
  Solids solids;
  for (const auto& [key, blocks] : blocks_) {
    Solid solid = Solid::of(blocks, surfaces[key.first], run_);
    if (!solid.corners.empty()) solids.emplace_back(key.second, std::move(solid));
  }
  if (solids.empty())
    throw Error(
        i18n("No block of '%1' has a thickness. Check its filter or selection.", layerName_));
  std::optional<Topography> ground;
  if (run_.has(kTopography)) ground.emplace(run_, crs, collars);
  for (auto& [name, solid] : solids) {
    for (Point3& corner : solid.corners) {
      if (ground) corner.z = std::fmin(corner.z, ground->elevationAt({corner.x, corner.y}));
    }
    run_.info((name.empty() ? "" : name + ": ") +
              i18n("The mesh holds a volume of %1.", groupedNumber(solid.volume())));
  }
  if (run_.wants(kOutputMesh)) writeMesh(solids, crs);
  if (run_.wants(kOutputWireframe)) run_.writeText(kOutputWireframe, dxfOf(solids));
  if (run_.wants(kOutputRoof) || run_.wants(kOutputFloor)) writeRasters(solids, crs);
}

void BodyWalls::writeMesh(const Solids& solids, const Crs& crs) {
  LayerWriter& writer = run_.layerWriter(
      kOutputMesh, {Schema::kMeshes, crs, {{kBodyColumn, Column::kText}, {"volume"}}},
      {i18n("%1 (mesh)", layerName_)});
  for (const auto& [name, solid] : solids)
    writer.add({name.empty() ? Cell() : Cell(name), solid.volume()}, trianglesOf(solid));
}

void BodyWalls::writeRasters(const Solids& solids, const Crs& crs) {
  Box bounds;
  for (const auto& [name, solid] : solids) bounds.include(solid.boundsInPlan());
  const double side = roundToDigits(smallestSide_, 6);
  const Grid grid =
      Grid::covering(snapOutwards(bounds.grown(-1e-6 * side), side, side), side, side);
  std::vector<RoofAndFloor> beds;
  for (const auto& [name, solid] : solids) beds.emplace_back(solid, grid, run_);
  const auto writeOne = [&](const Parameter& output, std::vector<double> RoofAndFloor::*wall,
                            const char* band, std::string title) {
    if (!run_.wants(output)) return;
    std::vector<std::string> bands;
    for (const auto& [name, solid] : solids) bands.push_back(name.empty() ? band : name);
    RasterWriter& writer = run_.rasterWriter(output, grid, bands, crs, {std::move(title)});
    for (std::size_t row = 0; row < grid.rows; ++row) {
      run_.stopIfCancelled();
      std::vector<double> values;
      for (std::size_t column = 0; column < grid.columns; ++column) {
        for (const RoofAndFloor& bed : beds)
          values.push_back((bed.*wall)[row * grid.columns + column]);
      }
      writer.writeRows(row, values);
    }
  };
  writeOne(kOutputRoof, &RoofAndFloor::roof, "roof", i18n("%1 (roof)", layerName_));
  writeOne(kOutputFloor, &RoofAndFloor::floor, "floor", i18n("%1 (floor)", layerName_));
}

}  // namespace orestat
