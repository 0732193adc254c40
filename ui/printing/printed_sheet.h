#pragma once

#include <string>
#include <vector>

#include "geostat/geometry/polygon.h"
#include "ui/report/report.h"

namespace orestat {

/// All that a long section or a plan shows, in the coordinates in which it is drawn. Its words are
/// plain text.
struct PrintedSheet {
  enum class Paper { kA3, kA2, kA1, kA0 };

  struct Block {
    Polygon outline;
    double value;
    /// Above the cutoff, and not filtered out. The others are pale.
    bool isOre;
  };
  struct Hole {
    Point at;
    std::string name;
    /// Of what the blocks show; no value if holes have none of that.
    double value;
    /// 0 if it is barren.
    double thickness;
  };
  struct Area {
    Polygon outline;
    std::string name{};
    int resourceClass = 0;
  };

  Paper paper = Paper::kA3;
  std::string title{};
  /// Which view it is, and of what.
  std::string subtitle{};
  /// Who made it, when, and with what.
  std::string credit{};

  /// Of a plan. Empty for a section or a mine grid.
  std::string crsWkt{};
  double metresPerUnit = 1;
  /// May be empty.
  std::string lengthUnit{};
  std::string xTitle{};
  std::string yTitle{};
  /// What the map's frame takes in, at a round scale.
  Box extent{};
  /// Over a long section's left end, its middle and its right end.
  std::string leftEnd{};
  std::string facing{};
  std::string rightEnd{};

  /// The name of the band that colours the blocks, and its title in the legend.
  std::string band{};
  std::string bandTitle{};
  std::vector<Block> blocks{};
  std::vector<Hole> holes{};
  /// From each hole that lies far off the body to where the estimate counts it.
  std::vector<std::vector<Point>> leaders{};
  std::vector<Area> classes{};
  std::vector<Area> shapes{};
  std::vector<Area> minedOut{};
  std::vector<Area> boundary{};
  std::vector<std::vector<Point>> ground{};
  std::string groundTitle{};

  TextTable statement{};
  std::vector<std::string> notes{};

  /// Each paper's sides are this many times A3's.
  [[nodiscard]] double enlargement() const;
  /// The map's frame, in millimetres on A3, from the page's top left corner.
  static constexpr Box kFrame{{30, 37}, {346, 213}};
  /// Sets the extent to the largest round scale at which the frame holds `drawn`.
  void frame(const Box& drawn);
};

}  // namespace orestat
