#pragma once

#include <functional>

#include "geostat/geometry/space.h"
#include "geostat/mining/mining_plan.h"
#include "processing/framework/run.h"

namespace orestat {

/// The polygons, the DXF and the list of corners.
Parameters shapeOutputs();

/// Where the shapes lie.
struct ShapePlace {
  Crs crs;
  /// For a place on the section of a group. Empty on a plan.
  std::function<Point3(const std::string& group, Point place)> toWorld{};
  /// The elevation of a plan, if it is known.
  std::optional<double> floor{};
};

/// Writes those that are wanted. `record` goes with the polygons.
void writeShapes(Run& run, const MiningPlan& plan, const ShapePlace& place,
                 const std::string& subject, const Metadata& record);

}  // namespace orestat
