#pragma once

#include <functional>
#include <string>
#include <vector>

#include "geostat/counting/count.h"
#include "processing/framework/run.h"
#include "processing/resources/stored_curve.h"

namespace orestat {

/// Writes the blocks of a count to layers and to a raster. Where domains share a cell, a layer gets
/// a copy for each, as in `blockgrid`; the raster can show only the largest. Groups lie over each
/// other, so with them there is no raster.
class ResourceBlocks final : public BlockSink {
 public:
  /// The model needs no blocks yet. Of `outputs`, those that are wanted are written. Only an
  /// estimate has `kriged` grades.
  ResourceBlocks(Run& run, const DepositModel& model, const Selection& selection, Crs crs,
                 std::string title, Parameters outputs, bool hasKriged = false);

  void begin(const DepositModel& model, const Cutoffs& cutoffs,
             const std::vector<std::string>& shapes) override;
  void write(const CountedBlock& block) override;
  /// Writes the raster's last rows, and stores the count's curve with the blocks.
  void finish(const Count& count);

 private:
  struct Band {
    std::string name;
    std::function<double(const CountedBlock&)> of;
  };

  void chooseBands(const std::vector<double>& cutoffs);
  /// A layer has the rock by its name, and a raster by its number.
  [[nodiscard]] bool holdsRock(const Band& band) const;
  void addRockBands();
  void openLayer(const Parameter& output);
  void writeFeature(const CountedBlock& block);
  void writeStripsBefore(std::size_t row);

  Run& run_;
  Contents contents_;
  DepositVariables variables_;
  bool classifies_;
  Crs crs_;
  std::string title_;
  Parameters outputs_;
  bool hasKriged_;
  /// Only while blocks come.
  const DepositModel* model_ = nullptr;
  Grid grid_;
  std::size_t realisations_ = 1;
  std::vector<std::string> shapes_;
  std::vector<Band> bands_;
  /// The layer's `domain` follows this many of them, as it did in the first release.
  std::size_t releasedBands_ = 0;
  RasterWriter* raster_ = nullptr;
  std::vector<LayerWriter*> layers_;
  std::size_t firstRow_ = 0;
  std::vector<double> strip_;
  StoredCurve stored_;
  /// Sums of grade x fraction.
  double inBlocks_ = 0;
  double inRaster_ = 0;
};

}  // namespace orestat
