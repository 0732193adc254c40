#pragma once

#include "geostat/base/monitor.h"
#include "geostat/base/numbers.h"
#include "geostat/mining/covering.h"

namespace orestat {

/// The best selection that was found, which keeps the covering's rules.
struct BestSelection {
  CellSet cells;
  double value = 0;
  /// No selection is worth more. Only a thorough search gives it.
  double bound = kNoValue;
};

enum class Search : std::uint8_t { kQuick, kThorough };

/// Anneals several times, and joins the best parts of the results. The same on any number of
/// threads.
BestSelection bestSelection(const Covering& covering, Search search, Monitor& monitor);

}  // namespace orestat
