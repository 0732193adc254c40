#include <set>

#include "geostat/geometry/plane_fit.h"
#include "processing/catalogue.h"
#include "processing/inputs/sample_history.h"
#include "processing/inputs/study.h"
#include "processing/inputs/thickness.h"
#include "processing/samples/attitude.h"
#include "processing/samples/intercept_columns.h"
#include "processing/samples/section_thickness.h"

namespace orestat {
namespace {

constexpr auto kFeatures =
    P{P::kAnyLayer, "INPUT", Tr("Input"),
      Tr("3D points or shapes; or, going back, anything in section coordinates.")};
constexpr auto kSectionLine = P{P::kLineLayer, "SECTION_LINE", Tr("Section line"),
                                Tr("One straight line, for a vertical section. x is the distance "
                                   "along it, and y the elevation.")}
                                  .optional();
constexpr auto kPlane = P{P::kNumbers, "PLANE", Tr("Plane"),
                          Tr("x,y,z,dip,dip direction, as an earlier run logged it.")}
                            .optional();
constexpr auto kPlaneLayer = P{P::kAnyLayer, "PLANE_LAYER", Tr("Same plane as"),
                               Tr("A layer that is already on a section. Its plane is used.")}
                                 .optional()
                                 .advanced();
constexpr auto kWidth = P{P::kNumber, "WIDTH", Tr("Corridor width"),
                          Tr("Keeps what lies within half of it on either side. Empty: keeps all.")}
                            .positive()
                            .optional();
constexpr auto kInverse = P{P::kFlag, "INVERSE", Tr("Back to the world"),
                            Tr("Takes section coordinates back to 3D, on the same plane.")};
constexpr auto kWorldCrs = kTargetCrs.explained(
    Tr("The world's CRS. Empty: the input's, or the one that its section came from."));
constexpr auto kOutput =
    P{P::kLayerOut, "OUTPUT", Tr("Projected"),
      Tr("On the section, Z and the column offset hold the distance from the plane.")};
constexpr Result kPlaneUsed{"PLANE", Tr("Plane"), true};

Plane planeOf(const std::vector<double>& numbers) {
  if (numbers.size() != 5) throw Error(i18n("PLANE needs five numbers: x,y,z,dip,dip direction."));
  return {{numbers[0], numbers[1], numbers[2]}, numbers[3], numbers[4]};
}

Point3 inSpace(const Vertex& vertex, const Layer& layer) {
  if (std::isnan(vertex.z))
    throw Error(
        i18n("'%1' has no elevations. Give it Z values, as Composite and Orebody intercepts do.",
             layer.name()));
  return {vertex.at.x, vertex.at.y, vertex.z};
}

Plane alongLine(Run& run, const Reprojection& reprojection) {
  const Layer& layer = run.layer(kSectionLine);
  std::vector<Vertex> vertices;
  std::size_t lines = 0;
  Silent silent(run);
  layer.forEach(reprojection, silent, [&](const Feature& line) {
    vertices = line.vertices();
    ++lines;
  });
  const Point span = vertices.empty() ? Point() : vertices.back().at - vertices.front().at;
  const auto onLine = [&](const Vertex& one) {
    return std::abs(cross(span, one.at - vertices.front().at)) <= 1e-3 * squaredLength(span);
  };
  if (lines != 1 || span == Point() || !std::ranges::all_of(vertices, onLine)) {
    throw Error(i18n(
        "SECTION_LINE must hold one straight line. Select one, and tick Selected features only."));
  }
  return Plane::alongLine(vertices.front().at, vertices.back().at);
}

/// The plane that an earlier projection left on a layer, or on its features.
Plane rememberedPlane(Run& run, const Layer& layer) {
  std::set<std::string> planes;
  Silent silent(run);
  if (const auto column = layer.findColumn(kPlaneColumn)) {
    layer.forEach({}, silent,
                  [&](const Feature& feature) { planes.insert(textOf(feature.cell(*column))); });
  }
  if (planes.size() == 1) return planeOf(parseNumbers(kPlane, *planes.begin()));
  const std::optional<Plane> recorded = SampleHistory::of(layer).section;
  if (recorded && planes.empty()) return *recorded;
  throw Error(
      i18n("'%1' does not record one plane. Set PLANE as the projection logged it, or PLANE_LAYER "
           "to a layer on that section, or SECTION_LINE.",
           layer.name()));
}

/// The input's vertices in space, with what to call each.
struct Cloud {
  Cloud(Run& run, const Frame& frame) {
    const Layer& layer = run.layer(kFeatures);
    const auto hole = layer.findColumn("hole");
    const auto thickness = layer.findColumn(kThicknessColumn);
    Silent silent(run);
    layer.forEach(frame.forInput(), silent, [&](const Feature& feature) {
      // Barren holes were placed from the others, and say nothing of the orebody's attitude.
      const bool isBarren = thickness && textOf(feature.cell(*thickness)) == "0";
      for (const Vertex& vertex : feature.vertices()) {
        (isBarren ? barren : points).push_back(inSpace(vertex, layer));
        if (isBarren || layer.kind() != GeometryKind::kPoint) continue;
        names.push_back(hole ? textOf(feature.cell(*hole)) : i18n("feature %1", feature.id()));
      }
    });
    if (points.empty()) points = barren;
    fitted = fitPlane(points);
  }

  std::vector<Point3> points;
  std::vector<Point3> barren;
  /// Empty unless the input is points.
  std::vector<std::string> names;
  std::optional<Plane> fitted;
};

/// Intercepts and their traces record one plane, so that both come to lie on the same section.
/// Where the thickness is already true, only that plane gives the right volume.
Plane planeFor(Run& run, const Cloud& cloud, const SampleHistory& history) {
  const Layer& layer = run.layer(kFeatures);
  const std::optional<Plane> attitude = readAttitude(run);
  const std::optional<Plane>& recorded = history.orebody;
  if (cloud.points.empty()) {
    throw Error(
        i18n("'%1' has no features with a location. Check its filter or selection.", layer.name()));
  }
  std::vector<Point3> sorted = cloud.points;
  std::ranges::sort(sorted, {}, [](Point3 point) { return std::tuple(point.x, point.y, point.z); });
  if (attitude)
    return {recorded ? recorded->origin : centreOf(sorted), attitude->dip, attitude->dipDirection};
  const bool arePoints = layer.kind() == GeometryKind::kPoint;
  if (recorded && (history.trueThickness.value_or(false) || !arePoints || !cloud.fitted)) {
    run.info(i18n("The plane is the one that Orebody intercepts recorded."));
    if (arePoints && cloud.fitted && cloud.fitted->angleTo(*recorded) > kNoticeableTilt) {
      run.warn(
          i18n("The points follow a plane that dips %1° towards %2°, not the one given to Orebody "
               "intercepts. To use theirs, run that again without DIP and DIP_DIRECTION.",
               std::round(cloud.fitted->dip), std::round(cloud.fitted->dipDirection)));
    }
    return *recorded;
  }
  if (cloud.fitted) return *cloud.fitted;
  throw Error(
      i18n("The points lie on a line, so no plane can be fitted. Give DIP and DIP_DIRECTION."));
}

/// The plane that the parameters give in full, if they do.
std::optional<Plane> givenPlane(Run& run, const Frame& frame) {
  if (std::ranges::count(std::array{run.has(kPlane), run.has(kSectionLine), run.has(kPlaneLayer),
                                    readAttitude(run).has_value()},
                         true) > 1) {
    throw Error(
        i18n("Give only one of SECTION_LINE, PLANE, PLANE_LAYER, and DIP with DIP_DIRECTION."));
  }
  if (run.has(kPlane)) return planeOf(run.numbers(kPlane));
  if (run.has(kPlaneLayer)) return rememberedPlane(run, run.layer(kPlaneLayer));
  if (run.has(kSectionLine))
    return alongLine(run, frame.forOther(run.layer(kSectionLine).placement(), run));
  return std::nullopt;
}

Frame frameOf(Run& run, const Placement& world, const Crs& target) {
  Frame frame = run.frameFor(world, target);
  if (frame.lengthFactor() != 1) {
    throw Error(
        i18n("TARGET_CRS has another unit than the input, whose elevations and thicknesses would "
             "keep theirs. Leave TARGET_CRS empty."));
  }
  return frame;
}

void announce(Run& run, const Plane& plane) {
  run.info(i18n("Plane (x,y,z,dip,dip direction): %1", textOf(plane)));
  run.set(kPlaneUsed, textOf(plane));
}

void nameFarPoints(Run& run, const Cloud& cloud, const Plane& plane, double reach) {
  constexpr std::size_t kMostNamed = 20;
  if (cloud.names.empty()) return;
  std::vector<std::string> named;
  std::size_t count = 0;
  for (const std::size_t i : farFromPlane(cloud.points, plane)) {
    const double offset = std::abs(plane.toSection(cloud.points[i]).z);
    if (offset > reach || ++count > kMostNamed) continue;
    named.push_back(i18n("%1 (%2 off)", cloud.names[i], roundToDigits(offset, 3)));
  }
  if (count == 0) return;
  if (count > kMostNamed) named.emplace_back("…");
  run.warn(
      i18n("%1 points lie far off the plane, and may belong to another orebody: %2. They are "
           "projected all the same; WIDTH leaves them out.",
           count, join(named, ", ")));
}

LayerStyle styleOf(const Layer& layer, const SampleHistory& history, std::string title) {
  for (const SampleHistory::Grade& grade : history.grades) {
    if (layer.findColumn(grade.column)) return {std::move(title), grade.column};
  }
  return {std::move(title)};
}

/// The feature on the section, and the offset of its nearest vertex.
std::pair<Feature, double> laidOn(const Plane& plane, const Feature& feature, const Layer& layer) {
  double offset = kNoValue;
  Feature moved = feature.moved([&](Vertex vertex) {
    const Point3 to = plane.toSection(inSpace(vertex, layer));
    if (!(std::abs(offset) <= std::abs(to.z))) offset = to.z;
    return Vertex{{to.x, to.y}, to.z};
  });
  return {std::move(moved), offset};
}

/// A sentence on what the corridor leaves out.
std::string checkCorridor(Run& run, const Frame& frame, const Plane& plane, double reach) {
  const Layer& layer = run.layer(kFeatures);
  std::size_t outside = 0;
  std::size_t all = 0;
  Silent silent(run);
  layer.forEach(frame.forInput(), silent, [&](const Feature& feature) {
    outside += std::abs(laidOn(plane, feature, layer).second) > reach ? 1 : 0;
    ++all;
  });
  if (outside > 0 && outside == all)
    throw Error(i18n("Nothing lies within the corridor. Raise WIDTH, or move the section."));
  if (outside > 0)
    run.info(i18n("%1 features lie outside the corridor and are left out.", outside));
  return i18n("%1 of %2 features lie more than %3 from the plane, and are left out.", outside, all,
              reach);
}

void toSection(Run& run) {
  const Layer& layer = run.layer(kFeatures);
  SampleHistory history = SampleHistory::of(layer);
  const Frame frame = frameOf(run, layer.placement(), run.crs(kWorldCrs));
  if (frame.stretched()) {
    throw Error(
        i18n("%1 does not draw true lengths here, and a section has no CRS by which its tonnes "
             "could be corrected. Set TARGET_CRS to a UTM zone.",
             frame.crs().name()));
  }
  const std::optional<Plane> given = givenPlane(run, frame);
  const Cloud cloud(run, frame);
  if (!(frame.crs() == layer.placement().crs)) history.orebody.reset();
  const Plane plane = given ? *given : planeFor(run, cloud, history);
  announce(run, plane);
  const double reach = run.optionalNumber(kWidth).value_or(kInfinity) / 2;
  if (!run.has(kSectionLine)) nameFarPoints(run, cloud, plane, reach);
  const SectionThickness thickness(layer, plane, cloud.fitted, run);

  std::vector<std::string> rules{i18n("The section dips %1° towards %2°.",
                                      formatNumber(plane.dip, 3),
                                      formatNumber(plane.dipDirection, 4))};
  if (run.has(kWidth)) rules.push_back(checkCorridor(run, frame, plane, reach));
  if (thickness.converts()) {
    history.trueThickness = true;
    rules.push_back(i18n("Lengths down the hole became true thicknesses, which are %1 of them.",
                         percent(thickness.ratio())));
  }
  history.section = plane;
  history.orebody.reset();
  history.worldCrs = frame.crs().known() ? frame.crs().wkt() : "";
  if (frame.crs().metresPerUnit()) history.metresPerUnit = frame.crs().metresPerUnit();
  history.addStep(run, i18n("Project to section"), rules);
  history.passOn(run);
  if (frame.crs().metresPerUnit().value_or(1) != 1) {
    run.warn(
        i18n("The section is in the units of %1, not metres, and has no CRS to say so. A "
             "GeoPackage or a temporary layer records that; with any other format, set "
             "LENGTH_UNIT when you count tonnes.",
             frame.crs().name()));
  }

  const Schema schema{
      Schema::kAsSource3D, Crs(), {{"offset"}, {kPlaneColumn, Column::kText}}, &layer};
  LayerWriter& writer =
      run.layerWriter(kOutput, schema, styleOf(layer, history, i18n("%1 (section)", layer.name())));
  const std::string text = textOf(plane);
  layer.forEach(frame.forInput(), run, [&](const Feature& feature) {
    const auto [moved, offset] = laidOn(plane, thickness(feature), layer);
    if (!(std::abs(offset) > reach)) writer.add({offset, text}, {}, &moved);
  });
}

void toWorld(Run& run) {
  const Layer& layer = run.layer(kFeatures);
  SampleHistory history = SampleHistory::of(layer);
  const std::string worldCrs =
      run.has(kPlaneLayer) ? SampleHistory::of(run.layer(kPlaneLayer)).worldCrs : history.worldCrs;
  const bool recallsCrs = !run.has(kWorldCrs) && !run.has(kSectionLine) && !worldCrs.empty();
  const Frame frame = frameOf(
      run,
      run.has(kSectionLine) ? run.layer(kSectionLine).placement() : Placement{layer.name(), {}, {}},
      run.crs(kWorldCrs));
  const std::optional<Plane> given = givenPlane(run, frame);
  const Plane plane = given ? *given : rememberedPlane(run, layer);
  announce(run, plane);
  history.section.reset();
  history.worldCrs.clear();
  history.passOn(run);
  const Schema schema{
      Schema::kAsSource3D, recallsCrs ? Crs::ofWkt(worldCrs) : frame.crs(), {}, &layer};
  LayerWriter& writer =
      run.layerWriter(kOutput, schema, styleOf(layer, history, i18n("%1 (world)", layer.name())));
  layer.forEach({}, run, [&](const Feature& feature) {
    const Feature moved = feature.moved([&](Vertex vertex) {
      const Point3 to =
          plane.toWorld({vertex.at.x, vertex.at.y, std::isnan(vertex.z) ? 0 : vertex.z});
      return Vertex{{to.x, to.y}, to.z};
    });
    writer.add({}, {}, &moved);
  });
}

void project(Run& run) { (run.flag(kInverse) ? toWorld : toSection)(run); }

}  // namespace

Algorithm projectToSectionAlgorithm() {
  return {"projecttosection",
          Group::kSamples,
          Tr("Project to section"),
          Tr("section,long section,vein,plane,project,unfold"),
          Tr("Lays 3D samples flat on a vertical section or on a vein's own plane, where the "
             "estimators work. It also "
             "takes results back to the world.\n"
             "Give a line, or a dip and dip direction, or nothing to have the plane fitted to the "
             "points; intercepts keep the dip that they were given. On the "
             "section, x runs along strike and y up the dip, so areas in the plane of a vein are "
             "true. Intercepts' lengths down the hole become true thicknesses on the plane."),
          {kFeatures, kSectionLine, kDip, kDipDirection, kPlane, kWidth, kInverse, kWorldCrs,
           kPlaneLayer, kOutput},
          {kPlaneUsed},
          project};
}

}  // namespace orestat
