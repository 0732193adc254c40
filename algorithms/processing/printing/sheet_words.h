#pragma once

#include "geostat/surface/body_view.h"
#include "io/coordinates/crs.h"
#include "ui/printing/printed_sheet.h"

namespace orestat {

/// Names the view, its axes and its ends, once the sheet has its extent and its unit. `isFromHoles`
/// says that the samples are known to lie in the world, even if that has no CRS.
void describeView(PrintedSheet& sheet, const BodyView& view, const Crs& world, bool isFromHoles);

}  // namespace orestat
