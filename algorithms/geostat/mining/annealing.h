#pragma once

#include <cstdint>
#include <functional>

#include "geostat/base/monitor.h"
#include "geostat/mining/covering.h"

namespace orestat {

/// The longest side of a rectangle that annealing can work with, in cells.
inline constexpr std::size_t kLongestSide = 50;

/// The temperature falls by the same factor in each sweep. It is in the units of the values.
struct Cooling {
  double hottest = 1;
  double coldest = 1;
  std::size_t sweeps = 0;
  std::uint64_t seed = 0;
  /// While it is warm, each cell is worth this many temperatures more.
  double keenness = 0;
};

/// Simulated annealing (Kirkpatrick, Gelatt and Vecchi) among the selections that keep the rules.
///
/// A move paints one rectangle, as taken or as left. Cells of the other kind that have become too
/// narrow change sides with it. If they are too narrow there as well, the move is dropped. So the
/// rules hold after every move, provided that `start` keeps them.
///
/// `afterSweep` is called once for each of the cooling's sweeps. It may run on a worker thread.
CellSet annealed(const Covering& covering, const CellSet& start, const Cooling& cooling,
                 const Monitor& monitor, const std::function<void()>& afterSweep);

}  // namespace orestat
