#include "processing/sections/projection.h"

#include <set>

#include "processing/catalogue.h"
#include "processing/inputs/intercept_columns.h"
#include "processing/samples/attitude.h"
#include "processing/sections/body_walls.h"
#include "processing/sections/to_section.h"

namespace orestat {
namespace {

constexpr auto kInverse = P{P::kFlag, "INVERSE", Tr("Back to the world"),
                            Tr("Takes section coordinates back to 3D, on the orebody's surface.")};
constexpr auto kBentSection = "bent";

Plane planeOf(const std::vector<double>& numbers) {
  if (numbers.size() != 5) throw Error(i18n("PLANE needs five numbers: x,y,z,dip,dip direction."));
  return {{numbers[0], numbers[1], numbers[2]}, numbers[3], numbers[4]};
}

NamedSurfaces only(const Section& section) { return {{"", {section}}}; }

void project(Run& run) {
  if (run.flag(kInverse)) {
    projectToWorld(run);
    return;
  }
  if (wantsWalls(run)) {
    throw Error(
        i18n("The mesh, the roof and the floor are made from blocks. Estimate the thickness on the "
             "section, then run this on the blocks with INVERSE."));
  }
  projectToSection(run);
}

}  // namespace

std::size_t indexOfBody(const NamedSurfaces& surfaces, const std::string& name) {
  const auto found = std::ranges::find(surfaces, name, &NamedSurface::name);
  return found == surfaces.end() ? 0 : found - surfaces.begin();
}

NamedSurfaces surfacesIn(const SampleHistory& history) {
  NamedSurfaces surfaces;
  for (const SampleHistory::Body& body : history.bodies) {
    if (!body.surface.empty()) surfaces.push_back({body.name, SurfaceRecord::parse(body.surface)});
  }
  return surfaces;
}

NamedSurfaces rememberedSurfaces(Run& run, const Layer& layer) {
  std::set<std::string> planes;
  Silent silent(run);
  if (const auto column = layer.findColumn(kPlaneColumn)) {
    layer.forEach({}, silent,
                  [&](const Feature& feature) { planes.insert(textOf(feature.cell(*column))); });
  }
  const SampleHistory history = SampleHistory::of(layer);
  NamedSurfaces recorded;
  if (const std::optional<Plane>& plane = history.section) {
    recorded = surfacesIn(history);
    if (recorded.empty()) recorded = only(Section(*plane));
  }
  std::set<std::string> unknown = planes;
  for (const NamedSurface& surface : recorded) unknown.erase(textOf(surface.record.section));
  if (!recorded.empty() && unknown.empty()) return recorded;
  if (planes.size() == 1 && *planes.begin() != kBentSection)
    return only(Section(planeOf(parseNumbers(kPlane, *planes.begin()))));
  throw Error(
      i18n("'%1' does not record one plane. Set PLANE as the projection logged it, or PLANE_LAYER "
           "to a layer on that section, or SECTION_LINE.",
           layer.name()));
}

NamedSurfaces givenSurfaces(Run& run, const Frame& frame) {
  const int planes = (run.has(kPlane) ? 1 : 0) + (run.has(kPlaneLayer) ? 1 : 0);
  const auto tooMany = [] {
    return Error(
        i18n("Give only one of SECTION_LINE, PLANE, PLANE_LAYER, and DIP with DIP_DIRECTION. Only "
             "a line that was drawn on a cross-section goes with that section's PLANE."));
  };
  if (planes > 1 || (readAttitude(run) && (planes > 0 || run.has(kSectionLine)))) throw tooMany();
  NamedSurfaces given = run.has(kPlane)        ? only(Section(planeOf(run.numbers(kPlane))))
                        : run.has(kPlaneLayer) ? rememberedSurfaces(run, run.layer(kPlaneLayer))
                                               : NamedSurfaces();
  if (!run.has(kSectionLine)) return given;
  const Placement& line = run.layer(kSectionLine).placement();
  if (given.empty()) return only(sectionAlongLine(run, frame.forOther(line, run)));
  const Section& across = given.front().record.section;
  const Section bent = sectionAlongLine(run, {}, across.plane());
  // A straight line is far more likely to be a second plane that was left in the dialog.
  if (across.isBent() || bent.line().size() < 3) throw tooMany();
  return only(bent);
}

Frame projectionFrame(Run& run, const Placement& world) {
  Frame frame = run.frameFor(world, run.crs(kWorldCrs));
  if (frame.lengthFactor() != 1) {
    throw Error(
        i18n("TARGET_CRS has another unit than the input, whose elevations and thicknesses would "
             "keep theirs. Leave TARGET_CRS empty."));
  }
  return frame;
}

std::string textOf(const Section& section) {
  return section.isBent() ? kBentSection : textOf(section.plane());
}

void announce(Run& run, const NamedSurfaces& surfaces) {
  for (const auto& [name, record] : surfaces) {
    run.info(
        (name.empty() ? "" : name + ": ") +
        (record.section.isBent()
             ? i18n("The section follows a bent line of %1 points.", record.section.line().size())
             : i18n("Plane (x,y,z,dip,dip direction): %1", textOf(record.section))));
  }
  run.set(kPlaneUsed, textOf(surfaces.front().record.section));
}

LayerStyle styleOf(const Layer& layer, const SampleHistory& history, std::string title) {
  for (const SampleHistory::Grade& grade : history.grades) {
    if (layer.findColumn(grade.column)) return {std::move(title), grade.column};
  }
  return {std::move(title)};
}

Algorithm projectToSectionAlgorithm() {
  return {"projecttosection",
          Group::kSamples,
          Tr("Project to section"),
          Tr("section,long section,vein,plane,project,unfold,fold,fault,mesh,wireframe,roof,floor"),
          Tr("Lays 3D samples flat on a vertical section or on a vein's own plane, where the "
             "estimators work. It also takes results back to the world, with the body's mesh, roof "
             "and floor.\n"
             "Give a line, or a dip and dip direction, or nothing to have the plane fitted to the "
             "points; intercepts keep the dip that they were given. On the section, x runs along "
             "strike and y up the dip. A surface is bent through the intercepts, and their "
             "thickness is measured square to the section, so area x thickness is a true volume."),
          Parameters{kFeatures, kDip, kDipDirection, kSectionLine, kPlane, kWidth, kFaults,
                     kInverse, kSurface.advanced(), kWorldCrs, kPlaneLayer} +
              wallInputs() + Parameters{kProjected} + wallOutputs(),
          {kPlaneUsed},
          project};
}

}  // namespace orestat
