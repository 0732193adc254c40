#pragma once

#include "geostat/estimate/domains.h"
#include "geostat/estimate/engine.h"
#include "geostat/geometry/grid.h"

// A grid as tiles, and the tiles' results as whole rows again.
namespace orestat {

/// Whole rows of results.
struct Strip {
  std::size_t firstRow = 0;
  std::size_t rows = 0;
  /// Cell by cell, with all of a cell's bands together.
  std::vector<double> values;
};

using StripSink = std::function<void(const Strip&)>;

/// The cells that lie in a domain. Each target's id is its cell's index.
/// `support` and `domainOf` outlive the source.
TileSource gridTiles(const Grid& grid, const Support& support,
                     const std::function<int(std::size_t cell)>& domainOf);

/// Takes every tile of gridTiles(), in order.
TileSink gridStrips(const Grid& grid, std::size_t bands, StripSink sink);

}  // namespace orestat
