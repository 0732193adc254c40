#include "processing/inputs/intercept_columns.h"
#include "processing/sections/body_walls.h"
#include "processing/sections/projection.h"

namespace orestat {
namespace {

/// A plane or a line that is given again still has the surface that the layer records on it.
NamedSurfaces surfacesFor(Run& run, const Frame& frame, const SampleHistory& history) {
  NamedSurfaces surfaces = givenSurfaces(run, frame);
  if (surfaces.empty()) {
    surfaces = rememberedSurfaces(run, run.layer(kFeatures));
  } else if (const NamedSurfaces own = surfacesIn(history);
             history.section && !own.empty() && !run.has(kPlaneLayer) &&
             isSameSection(own.front().record.section, surfaces.front().record.section)) {
    surfaces = own;
  } else if (!run.has(kPlaneLayer) && !run.layer(kFeatures).hasZ()) {
    run.info(
        i18n("The features go back on the section itself. To lay them on a curved surface, set "
             "PLANE_LAYER to the projected intercepts instead."));
  }
  if (run.choice<SurfaceKind>(kSurface) == SurfaceKind::kPlane) {
    for (NamedSurface& surface : surfaces) surface.record = {surface.record.section};
  }
  return surfaces;
}

}  // namespace

void projectToWorld(Run& run) {
  const Layer& layer = run.layer(kFeatures);
  SampleHistory history = SampleHistory::of(layer);
  const std::string worldCrs =
      run.has(kPlaneLayer) ? SampleHistory::of(run.layer(kPlaneLayer)).worldCrs : history.worldCrs;
  const bool isOnMap = run.has(kSectionLine) && !run.has(kPlane) && !run.has(kPlaneLayer);
  const bool recallsCrs = !run.has(kWorldCrs) && !isOnMap && !worldCrs.empty();
  const Frame frame = projectionFrame(
      run, isOnMap ? run.layer(kSectionLine).placement() : Placement{layer.name(), {}, {}});
  const NamedSurfaces named = surfacesFor(run, frame, history);
  announce(run, named);
  std::vector<Surface> surfaces;
  for (const NamedSurface& one : named) surfaces.emplace_back(one.record, run);
  const std::vector<Point3> collars = history.collars();
  history.section.reset();
  history.worldCrs.clear();
  history.forgetPlaces();
  history.passOn(run);

  const Crs crs = recallsCrs ? Crs::ofWkt(worldCrs) : frame.crs();
  BodyWalls walls(run, layer);
  LayerWriter& writer = run.layerWriter(kProjected, {Schema::kAsSource3D, crs, {}, &layer},
                                        styleOf(layer, history, i18n("%1 (world)", layer.name())));
  std::optional<std::size_t> column = layer.findColumn(kBodyColumn);
  if (!column) column = layer.findColumn("group");
  std::size_t nameless = 0;
  Stage writing(run, 0, wantsWalls(run) ? 0.6 : 1);
  layer.forEach({}, writing, [&](const Feature& feature) {
    const std::string name = column ? textOf(feature.cell(*column)) : "";
    const std::size_t body = indexOfBody(named, name);
    nameless += named.size() > 1 && named[body].name != name ? 1 : 0;
    const Feature moved = feature.moved([&](Vertex vertex) {
      const double offset = std::isnan(vertex.z) ? surfaces[body].offsetAt(vertex.at) : vertex.z;
      const Point3 to = surfaces[body].section().toWorld({vertex.at.x, vertex.at.y, offset});
      return Vertex{{to.x, to.y}, to.z};
    });
    writer.add({}, {}, &moved);
    walls.add(feature, named.size() > 1 ? named[body].name : name, body);
  });
  if (nameless > 0) {
    run.warn(
        i18n("%1 features name none of the bodies in a column body or group, so they are laid on "
             "the first, %2.",
             nameless, named.front().name));
  }
  walls.write(surfaces, crs, collars);
}

}  // namespace orestat
