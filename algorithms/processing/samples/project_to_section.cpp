#include <set>

#include "processing/catalogue.h"
#include "processing/common/study.h"
#include "processing/common/thickness.h"
#include "processing/samples/attitude.h"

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
constexpr auto kWidth = P{P::kNumber, "WIDTH", Tr("Corridor width"),
                          Tr("Keeps what lies within half of it on either side. Empty: keeps all.")}
                            .positive()
                            .optional();
constexpr auto kInverse = P{P::kFlag, "INVERSE", Tr("Back to the world"),
                            Tr("Takes section coordinates back to 3D, on the same plane.")};
constexpr auto kWorldCrs =
    kTargetCrs.explained(Tr("The world's CRS. Empty: the input's, or none when going back."));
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

/// The plane that an earlier projection left on its features.
Plane rememberedPlane(Run& run) {
  const Layer& layer = run.layer(kFeatures);
  std::set<std::string> planes;
  Silent silent(run);
  if (const auto column = layer.findColumn(kPlaneColumn)) {
    layer.forEach({}, silent,
                  [&](const Feature& feature) { planes.insert(textOf(feature.cell(*column))); });
  }
  if (planes.size() != 1)
    throw Error(i18n(
        "Going back needs the plane. Set PLANE as the projection logged it, or SECTION_LINE."));
  return planeOf(parseNumbers(kPlane, *planes.begin()));
}

Plane choosePlane(Run& run, const Frame& frame) {
  const std::optional<Plane> attitude = readAttitude(run);
  if (std::ranges::count(std::array{run.has(kPlane), run.has(kSectionLine), attitude.has_value()},
                         true) > 1) {
    throw Error(i18n("Give only one of SECTION_LINE, PLANE, and DIP with DIP_DIRECTION."));
  }
  if (run.has(kPlane)) return planeOf(run.numbers(kPlane));
  if (run.has(kSectionLine))
    return alongLine(run, frame.forOther(run.layer(kSectionLine).placement(), run));
  if (run.flag(kInverse)) return rememberedPlane(run);
  const Layer& layer = run.layer(kFeatures);
  std::vector<Point3> points;
  Silent silent(run);
  layer.forEach(frame.forInput(), silent, [&](const Feature& feature) {
    for (const Vertex& vertex : feature.vertices()) points.push_back(inSpace(vertex, layer));
  });
  if (points.empty())
    throw Error(
        i18n("'%1' has no features with a location. Check its filter or selection.", layer.name()));
  std::ranges::sort(points, {}, [](Point3 point) { return std::tuple(point.x, point.y, point.z); });
  return attitude ? Plane{centreOf(points), attitude->dip, attitude->dipDirection}
                  : Plane::fittedTo(points);
}

void project(Run& run) {
  const Layer& layer = run.layer(kFeatures);
  const bool back = run.flag(kInverse);
  const Placement section{layer.name(), {}, {}};
  const Frame frame = run.frameFor(!back                   ? layer.placement()
                                   : run.has(kSectionLine) ? run.layer(kSectionLine).placement()
                                                           : section,
                                   run.crs(kWorldCrs));
  if (frame.lengthFactor() != 1) {
    throw Error(
        i18n("TARGET_CRS has another unit than the input, whose elevations and thicknesses would "
             "keep theirs. Leave TARGET_CRS empty."));
  }
  const Plane plane = choosePlane(run, frame);
  const std::string text = joinNumbers(
      {plane.origin.x, plane.origin.y, plane.origin.z, plane.dip, plane.dipDirection}, ",");
  run.info(i18n("Plane (x,y,z,dip,dip direction): %1", text));
  run.set(kPlaneUsed, text);
  if (!back && frame.crs().metresPerUnit().value_or(1) != 1) {
    run.warn(
        i18n("The section is in the units of %1, not metres, and has no CRS to say so. Set "
             "LENGTH_UNIT when you count tonnes.",
             frame.crs().name()));
  }

  Schema schema{Schema::kAsSource3D, back ? frame.crs() : Crs(), {}, &layer};
  if (!back) schema.columns = {{"offset"}, {kPlaneColumn, Column::kText}};
  LayerWriter& writer = run.layerWriter(
      kOutput, schema,
      {back ? i18n("%1 (world)", layer.name()) : i18n("%1 (section)", layer.name())});
  const double reach = back ? kInfinity : run.optionalNumber(kWidth).value_or(kInfinity) / 2;
  std::size_t outside = 0;
  std::size_t inside = 0;
  layer.forEach(back ? Reprojection() : frame.forInput(), run, [&](const Feature& feature) {
    double offset = kNoValue;
    const Feature moved = feature.moved([&](Vertex vertex) {
      const Point3 to =
          back ? plane.toWorld({vertex.at.x, vertex.at.y, std::isnan(vertex.z) ? 0 : vertex.z})
               : plane.toSection(inSpace(vertex, layer));
      if (!(std::abs(offset) <= std::abs(to.z))) offset = to.z;
      return Vertex{{to.x, to.y}, to.z};
    });
    ++(std::abs(offset) > reach ? outside : inside);
    if (!(std::abs(offset) > reach))
      writer.add(back ? std::vector<Cell>() : std::vector<Cell>{offset, text}, {}, &moved);
  });
  if (outside > 0 && inside == 0)
    throw Error(i18n("Nothing lies within the corridor. Raise WIDTH, or move the section."));
  if (outside > 0)
    run.info(i18n("%1 features lie outside the corridor and are left out.", outside));
}

}  // namespace

Algorithm projectToSectionAlgorithm() {
  return {
      "projecttosection",
      Group::kSamples,
      Tr("Project to section"),
      Tr("section,long section,vein,plane,project,unfold"),
      Tr("Lays 3D samples flat on a vertical section or on a vein's own plane, where the "
         "estimators work. It also "
         "takes results back to the world.\n"
         "Give a line, or a dip and dip direction, or nothing to have the plane fitted to the "
         "points. On the "
         "section, x runs along strike and y up the dip, so areas in the plane of a vein are "
         "true."),
      {kFeatures, kSectionLine, kDip, kDipDirection, kPlane, kWidth, kInverse, kWorldCrs, kOutput},
      {kPlaneUsed},
      project};
}

}  // namespace orestat
