#pragma once

#include "geostat/estimate/grid_path.h"
#include "processing/inputs/study.h"
#include "ui/report/map.h"

namespace orestat {

/// Where a run estimates, and how the results are written: a grid, or a layer of points or blocks.
class TargetSet {
 public:
  virtual ~TargetSet() = default;

  /// Null for a layer.
  [[nodiscard]] virtual const Grid* grid() const { return nullptr; }
  /// About how many discretisation points there are in all.
  [[nodiscard]] virtual double nodeCount() const = 0;
  /// Such as "26 x 30 blocks of 10 x 10".
  [[nodiscard]] virtual std::string description() const = 0;

  /// A layer's source serves once. The sink writes OUTPUT and OUTPUT_VECTOR, and paints the first
  /// band on `map`.
  [[nodiscard]] virtual TileSource source() = 0;
  [[nodiscard]] virtual TileSink sink(const std::vector<std::string>& bands,
                                      const std::string& title) = 0;

  std::optional<Map> map;
  /// A grid's sink leaves OUTPUT_VECTOR alone if this is off.
  bool writesVector = true;
};

/// From TARGETS if it is set, else from the grid's parameters.
std::unique_ptr<TargetSet> readTargets(Run& run, const Study& study);
std::unique_ptr<TargetSet> layerTargets(Run& run, const Study& study);
/// Blocks have `across` x `across` points. `domainOf` says which cells are estimated; by default,
/// those whose centres lie in a domain.
std::unique_ptr<TargetSet> gridTargets(Run& run, const Study& study, const Grid& grid, int across,
                                       std::function<int(std::size_t cell)> domainOf = {});

/// EXTENT, in the working CRS, where it may be turned and bowed.
std::optional<Polygon> readExtent(Run& run, const Study& study);

/// From EXTENT, CELL_SIZE and CELL_HEIGHT; logs whatever it chooses. Without EXTENT or a
/// boundary, the grid lies around `fallback`.
Grid readGrid(Run& run, const Study& study, const Box& fallback);

/// The number of points across a block; 1 for a method that has no support.
int discretisation(const Inputs& inputs);

std::vector<Column> realColumns(const std::vector<std::string>& names);

/// Refuses at once a layer of too many blocks.
void requireFewBlocks(double count);

}  // namespace orestat
