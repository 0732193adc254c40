#pragma once

#include <vector>

#include "io/coordinates/crs.h"

namespace orestat {

/// Sums of a layer that do not depend on the order of its rows, which some formats change.
struct LayerTotals {
  struct Column {
    std::string name;
    bool isNumber = false;
    bool isText = false;
    /// Of the magnitudes of its numbers, or the lengths of its text.
    double sum = 0;
    std::size_t filled = 0;

    void add(double size) {
      sum += size;
      ++filled;
    }
  };

  Crs crs;
  std::vector<Column> columns{};
  std::size_t rows = 0;
  /// Those without any value, which a spreadsheet need not keep.
  std::size_t blankRows = 0;
  Box bounds{};
  bool hasZ = false;
};

/// Reads a table of a file (the first, if it is not named) as QGIS will, and warns of what differs
/// from `written`. Throws an Error if rows are missing.
void checkVectorFile(const std::string& path, const std::string& table, const LayerTotals& written,
                     bool compareValues, Monitor& monitor);

/// Reads a raster back, and warns of what differs from the GeoTIFF that it was copied from.
/// Throws an Error if it cannot be read at all.
void checkRasterCopy(const std::string& path, const std::string& geotiff, const Crs& crs,
                     Monitor& monitor);

}  // namespace orestat
