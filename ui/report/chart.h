#pragma once

#include <span>
#include <string>
#include <vector>

#include "geostat/geometry/point.h"
#include "ui/axis.h"

namespace orestat {

struct Series {
  /// Bars are centred on evenly spaced points. A band's points go round its outline.
  enum Mark { kLine, kDashes, kDots, kLineAndDots, kBars, kBand };

  Mark mark = kLine;
  std::vector<Point> points{};
  /// For the legend; may be empty.
  std::string name{};
  std::size_t colour = 0;
  /// For dots: amounts that their areas follow.
  std::vector<double> sizes{};
};

struct Chart {
  std::string xTitle;
  std::string yTitle;
  std::vector<Series> series{};
  /// Places that the axes must reach, such as the origin.
  Box reach{};
  /// Draws y = x, and gives both axes one range.
  bool diagonal = false;
  Axis::Scale xScale = Axis::kPlain;
  Axis::Scale yScale = Axis::kPlain;

  /// Dots are thinned to a few thousand, which bounds the size of a page.
  [[nodiscard]] std::string svg() const;
};

inline constexpr Box kFromOrigin{{0, 0}, {0, 0}};
inline constexpr Box kFromZeroY{{kInfinity, 0}, {-kInfinity, 0}};

/// The pairs in which both are numbers.
std::vector<Point> zip(std::span<const double> x, std::span<const double> y);

/// Bars of counts in round classes.
Series histogramOf(std::span<const double> values);

}  // namespace orestat
