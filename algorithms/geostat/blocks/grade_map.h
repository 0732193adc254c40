#pragma once

#include <vector>

#include "geostat/geometry/grid.h"

namespace orestat {

/// Blocks of any size as one picture of bounded size.
struct GradeMap {
  /// A block with less than this share of the greatest thickness is barren, and maps leave it
  /// blank.
  static constexpr double kBarrenShare = 0.02;

  struct Block {
    Box box;
    double grade;
    double thickness = 1;
  };

  /// Where blocks lie over each other, as seams do, the highest grade shows. A block with next to
  /// no thickness has a grade only for the slight chance that it holds ore, and shows as below any
  /// cutoff.
  static GradeMap of(const std::vector<Block>& blocks);

  Grid pixels;
  /// No value where there is no block.
  std::vector<double> grades;
};

}  // namespace orestat
