#pragma once

#include "processing/resources/reported_area.h"

namespace orestat {

/// Writes the blocks of `estimateresource`. Where domains share a cell, the layer gets a copy for
/// each, as in `blockgrid`; the raster can show only the largest.
class ResourceBlocks {
 public:
  /// `bands` start with the estimate, and include the fraction.
  ResourceBlocks(Run& run, const Study& study, const ReportedArea& area, TargetSet& targets,
                 const std::vector<std::string>& bands);

  /// The lesser domains' targets come last, and each target's fraction is its own domain's.
  void write(Tile& tile);
  void warnOfHiddenMetal() const;

 private:
  Run& run_;
  const Domains& domains_;
  const ReportedArea& area_;
  std::size_t bands_;
  std::size_t fractionBand_;
  TileSink sink_;
  LayerWriter* byDomain_ = nullptr;
  /// Sums of grade x fraction.
  double inBlocks_ = 0;
  double inRaster_ = 0;
};

}  // namespace orestat
