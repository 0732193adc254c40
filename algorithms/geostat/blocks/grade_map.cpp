#include "geostat/blocks/grade_map.h"

#include <algorithm>
#include <cmath>

namespace orestat {

GradeMap GradeMap::of(const std::vector<Block>& blocks) {
  constexpr double kMostAcross = 1500;
  if (blocks.empty()) return {};
  double thickest = 0;
  Box bounds;
  Point smallest{kInfinity, kInfinity};
  for (const Block& block : blocks) {
    bounds.include(block.box);
    thickest = std::fmax(thickest, block.thickness);
    smallest = {std::min(smallest.x, block.box.width()), std::min(smallest.y, block.box.height())};
  }
  const auto across = [&](double length, double side) {
    return std::clamp(std::round(length / side), 1.0, kMostAcross);
  };
  const double columns = across(bounds.width(), smallest.x);
  const double rows = across(bounds.height(), smallest.y);
  const Grid pixels{bounds.low, bounds.width() / columns, bounds.height() / rows,
                    static_cast<std::size_t>(columns), static_cast<std::size_t>(rows)};
  GradeMap map{pixels, std::vector(pixels.cells(), kNoValue)};
  const auto column = [&](double x) { return std::lround((x - bounds.low.x) / pixels.cellWidth); };
  const auto row = [&](double y) { return std::lround((bounds.high.y - y) / pixels.cellHeight); };
  for (const auto& [box, grade, thickness] : blocks) {
    for (long y = row(box.high.y); y < row(box.low.y); ++y) {
      for (long x = column(box.low.x); x < column(box.high.x); ++x) {
        double& pixel = map.grades[y * pixels.columns + x];
        pixel = std::fmax(pixel, thickness < kBarrenShare * thickest ? -kInfinity : grade);
      }
    }
  }
  return map;
}

}  // namespace orestat
