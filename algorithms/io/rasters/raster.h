#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "geostat/geometry/grid.h"
#include "io/coordinates/crs.h"
#include "io/metadata.h"

namespace orestat {

struct CloseDataset {
  void operator()(void* dataset) const;
};
using Dataset = std::unique_ptr<void, CloseDataset>;

/// A north-up raster that GDAL can open. Empty cells read as kNoValue.
class Raster {
 public:
  using Exclusion = std::function<bool(std::size_t band, double value)>;

  /// `path` is a layer's source, with any options for opening it.
  /// The user may have given the layer its own `crs`, and more values that mean no data.
  Raster(const std::string& path, std::string name, Crs crs, Exclusion excludes = {});

  [[nodiscard]] const Placement& placement() const { return placement_; }
  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] const std::vector<std::string>& bands() const { return bands_; }
  /// What OreStat wrote with the raster; empty where there is none.
  [[nodiscard]] Metadata metadata() const;
  /// By name, or by number from 1. Throws an Error that lists the bands.
  [[nodiscard]] std::size_t band(const std::string& nameOrNumber) const;
  [[nodiscard]] bool hasBand(const std::string& name) const;

  /// Whole rows, from the top.
  [[nodiscard]] std::vector<double> readRows(std::size_t band, std::size_t first,
                                             std::size_t count) const;
  /// The first band's cell at a point; kNoValue outside.
  [[nodiscard]] double valueAt(Point point) const;

 private:
  void read(std::size_t band, std::size_t column, std::size_t row, std::size_t columns,
            std::span<double> values) const;

  Dataset dataset_;
  Placement placement_;
  Exclusion excludes_;
  Grid grid_;
  bool bottomUp_ = false;
  std::vector<std::string> bands_;
};

/// Throws an Error unless the format can hold grades. `format` is the name of a GDAL driver;
/// without it, the path's extension names the format.
void requireRasterFormat(const std::string& path, const std::string& format);

/// Streams a Float32 raster with named bands.
class RasterWriter {
 public:
  /// Throws an Error at once if the format cannot hold such a raster.
  RasterWriter(std::string path, const Grid& grid, const std::vector<std::string>& bands,
               const Crs& crs, std::string format = {});

  /// Whole rows, cell by cell, with all of a cell's bands together.
  void writeRows(std::size_t first, std::span<const double> values);
  void setMetadata(const std::string& key, const std::string& value);
  /// Reads the file back, and warns of what its format lost.
  void close(Monitor& monitor);

 private:
  std::string path_;
  std::string format_;
  /// Other formats are copied from a GeoTIFF, as many cannot be written piece by piece.
  std::string geotiff_;
  Crs crs_;
  Dataset dataset_;
  std::size_t columns_;
  std::size_t bands_;
  std::vector<float> buffer_;
};

}  // namespace orestat
