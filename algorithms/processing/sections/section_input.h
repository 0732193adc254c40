#pragma once

#include "geostat/surface/surface.h"
#include "processing/framework/run.h"
#include "processing/inputs/sample_history.h"

// The parameters that say where a section lies and what breaks it.
namespace orestat {

inline constexpr auto kSectionLine =
    Parameter{Parameter::kLineLayer, "SECTION_LINE", Tr("Section line"),
              Tr("One line on the map, for a vertical section: x is the distance along it, and y "
                 "the elevation. Bend it to follow a hook or a tight fold.")}
        .optional();
inline constexpr auto kFaults =
    Parameter{
        Parameter::kLineLayer, "FAULTS", Tr("Faults"),
        Tr("Lines at which the orebody's surface breaks: on the map for vertical faults, or "
           "drawn on the section. If grades break there too, give them to the estimator as well.")}
        .optional();

/// The section along SECTION_LINE, which lies on `drawnOn` if that is given, and else on the map.
Section sectionAlongLine(Run& run, const Reprojection& reprojection,
                         const std::optional<Plane>& drawnOn = {});

/// The lines of FAULTS. `holes` are the bounds of the drilling in plan, which tell a map's lines
/// from a section's where no CRS does.
FaultLines readFaults(Run& run, const Frame& frame, const Box& holes);

/// Says that a section no longer lies on the plane of one limb, and how to keep it there.
std::string describeTurnedSection(const Plane& limb);

/// Whether two sections give the same coordinates.
bool isSameSection(const Section& a, const Section& b);

}  // namespace orestat
