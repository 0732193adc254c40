#pragma once

#include <string>
#include <vector>

namespace orestat {

struct WaterfallBar {
  std::string name;
  double value;
  /// The value as it is printed.
  std::string label;
};

/// The first and the last bar are totals. Each between them starts where the one before ends.
std::string waterfallSvg(const std::vector<WaterfallBar>& bars, const std::string& title);

}  // namespace orestat
