#pragma once

#include <functional>
#include <string>
#include <vector>

#include "geostat/counting/block_sink.h"
#include "geostat/resources/resource_options.h"
#include "geostat/resources/resource_summary.h"
#include "processing/inputs/study.h"
#include "processing/resources/stored_curve.h"

namespace orestat {

/// Writes the blocks of `estimateresource` to OUTPUT and OUTPUT_VECTOR. Where domains share a cell,
/// the layer gets a copy for each, as in `blockgrid`; the raster can show only the largest. Groups
/// lie over each other, so with them there is no raster.
class ResourceBlocks : public BlockSink {
 public:
  ResourceBlocks(Run& run, const Study& study, const ResourceOptions& options, std::string title);

  void begin(const Grid& grid, const std::vector<double>& cutoffs) override;
  void write(const ResourceBlock& block) override;
  /// Writes the raster's last rows, and stores the summary's curve with the blocks.
  void finish(const ResourceSummary& summary);

 private:
  struct Band {
    std::string name;
    std::function<double(const ResourceBlock&)> of;
  };

  void chooseBands(const std::vector<double>& cutoffs);
  void openLayer();
  void writeFeature(const ResourceBlock& block);
  void writeStripsBefore(std::size_t row);

  Run& run_;
  const Study& study_;
  const ResourceOptions& options_;
  std::string title_;
  Grid grid_;
  std::vector<Band> bands_;
  /// The layer's `domain` follows this many of them, as it did in the first release.
  std::size_t releasedBands_ = 0;
  RasterWriter* raster_ = nullptr;
  LayerWriter* layer_ = nullptr;
  std::size_t firstRow_ = 0;
  std::vector<double> strip_;
  StoredCurve stored_;
  /// Sums of grade x fraction.
  double inBlocks_ = 0;
  double inRaster_ = 0;
};

}  // namespace orestat
