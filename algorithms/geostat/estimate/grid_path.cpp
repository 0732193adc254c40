#include "geostat/estimate/grid_path.h"

namespace orestat {
namespace {

constexpr std::size_t kTileRows = 16;
constexpr std::size_t kTileColumns = 64;

/// Steps through the tiles, left to right and then down.
struct TileCursor {
  Grid grid;
  std::size_t column = 0;
  std::size_t row = 0;

  [[nodiscard]] std::size_t columns() const {
    return std::min(kTileColumns, grid.columns - column);
  }
  [[nodiscard]] std::size_t rows() const { return std::min(kTileRows, grid.rows - row); }
  void advance() {
    column += kTileColumns;
    if (column < grid.columns) return;
    column = 0;
    row += kTileRows;
  }
};

/// Bits 0, 2, 4 and 6, packed together.
std::size_t evenBits(std::size_t code) {
  return (code & 1U) | (code >> 1U & 2U) | (code >> 2U & 4U) | (code >> 3U & 8U);
}

}  // namespace

TileSource gridTiles(const Grid& grid, const Support& support,
                     const std::function<int(std::size_t cell)>& domainOf) {
  return [cursor = TileCursor{grid}, &support, &domainOf](Tile& tile) mutable {
    const Grid& cells = cursor.grid;
    if (cursor.row >= cells.rows) return false;
    // Z-order within squares keeps every run of targets compact, which the search exploits.
    for (std::size_t code = 0; code < kTileRows * kTileColumns; ++code) {
      const std::size_t column = cursor.column + code / 256 * 16 + evenBits(code);
      const std::size_t row = cursor.row + evenBits(code >> 1U);
      if (column >= cells.columns || row >= cells.rows) continue;
      const std::size_t cell = row * cells.columns + column;
      const int domain = domainOf(cell);
      if (domain != kNone) {
        tile.targets.push_back({cells.centre(column, row), &support, domain, kNone, cell});
      }
    }
    tile.onGrid = true;
    tile.share = share(cursor.rows() * cursor.columns(), cells.cells());
    cursor.advance();
    return true;
  };
}

TileSink gridStrips(const Grid& grid, std::size_t bands, StripSink sink) {
  return [cursor = TileCursor{grid}, strip = Strip(), bands,
          sink = std::move(sink)](const Tile& tile) mutable {
    const std::size_t columns = cursor.grid.columns;
    if (cursor.column == 0) {
      strip.firstRow = cursor.row;
      strip.rows = cursor.rows();
      strip.values.assign(strip.rows * columns * bands, kNoValue);
    }
    for (std::size_t i = 0; i < tile.targets.size(); ++i) {
      const std::size_t place = (tile.targets[i].id - strip.firstRow * columns) * bands;
      for (std::size_t band = 0; band < bands; ++band) {
        strip.values[place + band] = tile.values[i * bands + band];
      }
    }
    cursor.advance();
    if (cursor.column == 0) sink(strip);
  };
}

}  // namespace orestat
