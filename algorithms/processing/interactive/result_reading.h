#pragma once

#include "geostat/blocks/grade_map.h"
#include "geostat/counting/tonnage_curve.h"
#include "geostat/estimate/inspection.h"
#include "processing/framework/run.h"

// What the results panel asks of a result. Each run holds the parameters of `gradetonnage`, with
// the result as INPUT_RASTER or INPUT_BLOCKS.
namespace orestat {

Metadata metadataOfResult(const Inputs& inputs);

struct ResultTonnage {
  TonnageCurve curve;
  /// Of the grade that the cutoffs apply to.
  GradeMap map;
  /// The curve is the resource's own, so the run's thickness, density and units play no part.
  bool isStored = false;
  /// A resource's blocks were clipped or filtered, so its own curve no longer holds for them.
  bool isPartial = false;
  bool hasThickness = false;
  bool hasDensity = false;
};

ResultTonnage readTonnage(Run& run);

struct ResultBlock {
  InspectedBlock place;
  /// In the result's order.
  std::vector<std::pair<std::string, Cell>> bands;
};

/// The blocks with an estimate at a point in the result's own coordinates. Groups and domains may
/// lay several there.
std::vector<ResultBlock> blocksAt(Run& run, Point point);

}  // namespace orestat
