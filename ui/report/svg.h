#pragma once

#include <string>

#include "geostat/geometry/point.h"
#include "ui/axis.h"

namespace orestat {

/// Makes any text safe between tags and in attributes.
std::string escaped(std::string_view text);

/// A drawing in the making, in the SVG Tiny that Qt prints: it has no clipping.
/// `style` is the code's own attributes, never users' text.
class Svg {
 public:
  Svg(double width, double height);

  void line(Point from, Point to, const std::string& style);
  void path(const std::vector<Point>& points, bool closed, const std::string& style);
  void rectangle(const Box& box, const std::string& style);
  void circle(Point centre, double radius, const std::string& style = {});
  void text(Point at, const std::string& words, const char* anchor, bool upright = false);
  void image(const Box& box, const std::string& pngInBase64);
  /// Until the matching endGroup, shapes take this style.
  void beginGroup(const std::string& style);
  void endGroup() { body_ += "</g>"; }
  /// A frame with ticks and titles.
  void axes(const Axis& x, const Axis& y, const std::string& xTitle, const std::string& yTitle,
            bool withGrid);

  [[nodiscard]] std::string finish() const { return body_ + "</svg>"; }

 private:
  std::string body_;
};

}  // namespace orestat
