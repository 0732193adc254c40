#pragma once

#include <vector>

#include "geostat/geometry/polyline.h"
#include "processing/framework/run.h"

// Layers of lines, and the two that give the samples their folds and faults.
namespace orestat {

class Study;

inline constexpr auto kTrendLines =
    Parameter{Parameter::kLineLayer, "TREND_LINES", Tr("Trend lines"),
              Tr("A few rough lines along which grades continue, such as the limbs of a fold. The "
                 "log says whether the samples bear them out.")}
        .optional()
        .advanced();
inline constexpr auto kGradeFaults =
    Parameter{Parameter::kLineLayer, "FAULTS", Tr("Faults"),
              Tr("Lines across which grades and thicknesses do not continue. For samples on a "
                 "section, draw them there, or on the map if the faults are vertical.")}
        .optional()
        .advanced();

inline Parameters lineParameters() { return {kTrendLines, kGradeFaults}; }

/// Every line of a layer; there may be none.
std::vector<Polyline> linesOf(const Layer& layer, const Reprojection& reprojection,
                              const Monitor& monitor);

/// Lines that go with a section, and may have been drawn on it or on the map.
struct DrawnLines {
  std::vector<Polyline> lines;
  bool areOnMap = false;
};

/// Where the lines lie tells which, since a new layer takes the project's CRS even when it is drawn
/// on a section. `world` is the map's frame. `onMap` and `onSection` are the bounds of the
/// drilling; the second is empty if it is not yet known. Throws an Error if the layer holds no
/// line.
DrawnLines readDrawnLines(Run& run, const Parameter& parameter, const Frame& world,
                          const Box& onMap, const Box& onSection = {});

/// Gives the study's samples the fabric of TREND_LINES and FAULTS, if there are any, and logs what
/// the lines are worth.
void followLines(Run& run, Study& study);

}  // namespace orestat
