#include "processing/sections/to_section.h"

#include "processing/inputs/intercept_columns.h"
#include "processing/samples/attitude.h"
#include "processing/sections/projected_body.h"

namespace orestat {
namespace {

/// Intercepts and their traces record one section, so that both come to lie on the same one.
/// Where the thickness is already true, only that section is sure to give the right volume.
SectionChoice sectionFor(Run& run, const ProjectedBody& body, const SampleHistory& history,
                         bool isAsRecorded) {
  const Layer& layer = run.layer(kFeatures);
  const std::optional<Plane>& recorded = history.orebody;
  if (body.points().empty()) {
    throw Error(
        i18n("'%1' has no features with a location. Check its filter or selection.", layer.name()));
  }
  if (const std::optional<Plane> attitude = readAttitude(run)) {
    return {Section({recorded ? recorded->origin : centreOf(body.points()), attitude->dip,
                     attitude->dipDirection})};
  }
  const NamedSurfaces sections = history.section ? NamedSurfaces() : surfacesIn(history);
  const Section own = sections.empty()
                          ? Section(recorded.value_or(Plane()))
                          : sections[indexOfBody(sections, body.name())].record.section;
  if (recorded && (isAsRecorded || history.trueThickness.value_or(false) || own.isBent() ||
                   sections.size() > 1 || layer.kind() != GeometryKind::kPoint || !body.fitted())) {
    run.info(i18n("The plane is the one that Orebody intercepts recorded."));
    return {own};
  }
  if (const std::optional<Plane>& fitted = body.fitted()) return {Section(*fitted), true};
  throw Error(
      i18n("The points lie on a line, so no plane can be fitted. Give DIP and DIP_DIRECTION."));
}

FaultLines faultsFor(Run& run, const Frame& frame, const std::vector<ProjectedBody>& bodies,
                     const SampleHistory& history) {
  if (const NamedSurfaces known = surfacesIn(history); !run.has(kFaults) && !known.empty())
    return known.front().record.faults;
  Box holes;
  for (const ProjectedBody& body : bodies) {
    for (const Point3 point : body.points()) holes.include(Point{point.x, point.y});
  }
  return readFaults(run, frame, holes);
}

/// The feature on the section, and the offset of its nearest vertex.
std::pair<Feature, double> laidOn(const Section& section, const Feature& feature,
                                  const Layer& layer) {
  double offset = kNoValue;
  Feature moved = feature.moved([&](Vertex vertex) {
    const Point3 to = section.toSection(inSpace(vertex, layer));
    if (!(std::abs(offset) <= std::abs(to.z))) offset = to.z;
    return Vertex{{to.x, to.y}, to.z};
  });
  return {std::move(moved), offset};
}

/// A sentence on what the corridor leaves out.
std::string checkCorridor(Run& run, const Frame& frame, const ProjectedBodies& bodies,
                          double reach) {
  const Layer& layer = run.layer(kFeatures);
  std::size_t outside = 0;
  std::size_t all = 0;
  Silent silent(run);
  layer.forEach(frame.forInput(), silent, [&](const Feature& feature) {
    const Section& section = bodies.of(feature).surface().section();
    outside += std::abs(laidOn(section, feature, layer).second) > reach ? 1 : 0;
    ++all;
  });
  if (outside > 0 && outside == all)
    throw Error(i18n("Nothing lies within the corridor. Raise WIDTH, or move the section."));
  if (outside > 0)
    run.info(i18n("%1 features lie outside the corridor and are left out.", outside));
  return i18n("%1 of %2 features lie more than %3 from the plane, and are left out.", outside, all,
              reach);
}

void recordSections(SampleHistory& history, const NamedSurfaces& surfaces, const Frame& frame) {
  history.section = surfaces.front().record.section.plane();
  history.orebody.reset();
  history.fingerprint.clear();
  history.bodies.clear();
  for (const auto& [name, record] : surfaces) history.bodies.push_back({name, record.text()});
  history.worldCrs = frame.crs().known() ? frame.crs().wkt() : "";
  if (frame.crs().metresPerUnit()) history.metresPerUnit = frame.crs().metresPerUnit();
}

void writeProjected(Run& run, const Frame& frame, const ProjectedBodies& bodies,
                    const SampleHistory& history, double reach) {
  const Layer& layer = run.layer(kFeatures);
  Schema schema{Schema::kAsSource3D, Crs(), {{"offset"}, {kPlaneColumn, Column::kText}}, &layer};
  if (bodies.areIntercepts()) schema.columns.push_back({kTrueThicknessColumn});
  LayerWriter& writer = run.layerWriter(
      kProjected, schema, styleOf(layer, history, i18n("%1 (section)", layer.name())));
  Stage writing(run, 0.6, 1);
  layer.forEach(frame.forInput(), writing, [&](const Feature& feature) {
    const ProjectedBody& body = bodies.of(feature);
    const auto [measured, trueThickness] = body.measured(feature);
    const auto [moved, offset] = laidOn(body.surface().section(), measured, layer);
    if (std::abs(offset) > reach) return;
    std::vector<Cell> cells{offset, textOf(body.surface().section())};
    if (bodies.areIntercepts()) cells.emplace_back(trueThickness);
    writer.add(cells, {}, &moved);
  });
}

}  // namespace

void projectToSection(Run& run) {
  const Layer& layer = run.layer(kFeatures);
  SampleHistory history = SampleHistory::of(layer);
  const Frame frame = projectionFrame(run, layer.placement());
  if (frame.stretched()) {
    throw Error(
        i18n("%1 does not draw true lengths here, and a section has no CRS by which its tonnes "
             "could be corrected. Set TARGET_CRS to a UTM zone.",
             frame.crs().name()));
  }
  const NamedSurfaces given = givenSurfaces(run, frame);
  ProjectedBodies bodies(layer, frame, history, run);
  if (!(frame.crs() == layer.placement().crs)) history.forgetPlaces();
  const bool isAsRecorded = history.fingerprint == bodies.fingerprint();
  const double reach = run.optionalNumber(kWidth).value_or(kInfinity) / 2;
  const LayingRules laying{faultsFor(run, frame, bodies.all, history),
                           run.choice<SurfaceKind>(kSurface) == SurfaceKind::kCurved, reach,
                           bodies.areIntercepts() || !run.has(kSectionLine), history.minThickness};

  NamedSurfaces surfaces;
  std::vector<std::string> rules;
  for (ProjectedBody& body : bodies.all) {
    const std::string prefix = body.name().empty() ? "" : body.name() + ": ";
    Stage stage(run, 0, 0.6, prefix);
    const SurfaceRecord* other =
        given.empty() ? nullptr : &given[indexOfBody(given, body.name())].record;
    body.layOn(other != nullptr ? SectionChoice{other->section}
                                : sectionFor(run, body, history, isAsRecorded),
               laying, stage);
    // What is laid beside an orebody, such as its composites, goes back to the world with it.
    const bool borrows = other != nullptr && !bodies.areIntercepts() && other->isCurved();
    surfaces.push_back({body.name(), borrows ? *other : body.surface().record()});
    for (const std::string& rule : body.rules()) rules.push_back(prefix + rule);
    if (body.converts()) history.trueThickness = true;
  }
  announce(run, surfaces);
  if (run.has(kWidth)) rules.push_back(checkCorridor(run, frame, bodies, reach));
  recordSections(history, surfaces, frame);
  history.addStep(run, i18n("Project to section"), rules);
  history.passOn(run);
  if (frame.crs().metresPerUnit().value_or(1) != 1) {
    run.warn(
        i18n("The section is in the units of %1, not metres, and has no CRS to say so. A "
             "GeoPackage or a temporary layer records that; with any other format, set "
             "LENGTH_UNIT when you count tonnes.",
             frame.crs().name()));
  }
  writeProjected(run, frame, bodies, history, reach);
}

}  // namespace orestat
