#pragma once

#include "geostat/counting/selection.h"
#include "geostat/deposit/deposit_model.h"
#include "processing/resources/weighed_blocks.h"

namespace orestat {

/// The run's INPUT_RASTER as a deposit model: of one realisation, or of one for each band where the
/// bands are realisations. Expressions know its other bands by their names.
struct RasterDeposit {
  explicit RasterDeposit(Run& run);

  WeighedBlocks source;
  DepositModel model{};
  /// From a band named class, if there is one.
  DrawnAreas classAreas{};
};

}  // namespace orestat
