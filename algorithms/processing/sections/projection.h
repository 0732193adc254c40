#pragma once

#include "processing/sections/section_input.h"

// What the two ways of `projecttosection` share.
namespace orestat {

inline constexpr auto kFeatures =
    Parameter{Parameter::kAnyLayer, "INPUT", Tr("Input"),
              Tr("3D points or shapes; or, going back, anything in section coordinates.")};
inline constexpr auto kPlane =
    Parameter{Parameter::kNumbers, "PLANE", Tr("Plane"),
              Tr("x,y,z,dip,dip direction, as an earlier run logged it.")}
        .optional();
inline constexpr auto kPlaneLayer =
    Parameter{Parameter::kAnyLayer, "PLANE_LAYER", Tr("Same plane as"),
              Tr("A layer that is already on a section. Its plane is used.")}
        .optional()
        .advanced();
enum class SurfaceKind { kCurved, kPlane };
inline constexpr auto kSurface =
    Parameter{Parameter::kChoice, "SURFACE", Tr("Orebody surface"),
              Tr("A surface that follows the holes gives right volumes in folds and rolls. It is "
                 "curved only if that predicts a hole that is left out clearly better.")}
        .among(Tr("Curved where the holes show it|Always the plane"))
        .optional();
inline constexpr auto kWorldCrs =
    Parameter{Parameter::kCrs, "TARGET_CRS", Tr("Working CRS"),
              Tr("The world's CRS. Empty: the input's, or the one that its section came from.")}
        .optional()
        .advanced();
inline constexpr auto kProjected =
    Parameter{Parameter::kLayerOut, "OUTPUT", Tr("Projected"),
              Tr("On the section, Z and the column offset hold the distance from the plane.")};
inline constexpr Result kPlaneUsed{"PLANE", Tr("Plane"), true};

/// A body's surface, or only its section.
struct NamedSurface {
  std::string name;
  SurfaceRecord record;
};
using NamedSurfaces = std::vector<NamedSurface>;

/// The one of that name, or else the first.
std::size_t indexOfBody(const NamedSurfaces& surfaces, const std::string& name);
NamedSurfaces surfacesIn(const SampleHistory& history);
/// What an earlier projection left on a layer, or on its features. There is at least one.
NamedSurfaces rememberedSurfaces(Run& run, const Layer& layer);
/// Those that the parameters give in full; empty if they give none.
NamedSurfaces givenSurfaces(Run& run, const Frame& frame);

Frame projectionFrame(Run& run, const Placement& world);
/// For the column `plane` and the result PLANE.
std::string textOf(const Section& section);
void announce(Run& run, const NamedSurfaces& surfaces);
LayerStyle styleOf(const Layer& layer, const SampleHistory& history, std::string title);

void projectToWorld(Run& run);

}  // namespace orestat
