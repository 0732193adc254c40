#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>

#include "geostat/base/monitor.h"

namespace orestat {

/// Items pass through a ring of slots. Reading and writing stay on the calling thread, where
/// QGIS's sources and sinks belong, and overlap with the work on the others. Items are written
/// in the order read, so no result depends on the number of threads.
struct Pipeline {
  std::size_t slotCount = 1;
  /// Fills the slot; false when nothing is left.
  std::function<bool(std::size_t slot)> read;
  std::function<void(std::size_t slot, std::size_t worker)> work;
  std::function<void(std::size_t slot)> write;
  /// Called several times a second, for progress.
  std::function<void()> tick = [] {};
};

/// Whatever a step throws is thrown here, after the workers have stopped.
void runPipeline(const Pipeline& pipeline, Monitor& monitor);

/// Calls work(begin, end) for each run of `chunk` indices below `count`, and reports progress.
void parallelChunks(std::size_t count, std::size_t chunk, Monitor& monitor,
                    const std::function<void(std::size_t begin, std::size_t end)>& work);

/// A sort of millions takes longer than a cancel may.
template <typename Items, typename Less>
void sortOrCancel(Items& items, const Monitor& monitor, Less less) {
  unsigned comparisons = 0;
  std::sort(items.begin(), items.end(), [&](const auto& a, const auto& b) {
    if (++comparisons % (1U << 20U) == 0) monitor.stopIfCancelled();
    return less(a, b);
  });
}

}  // namespace orestat
