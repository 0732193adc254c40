#pragma once

#include <QWidget>

#include "geostat/geometry/point.h"
#include "ui/axis.h"
#include "ui/colours.h"

namespace orestat {

/// A small chart for a panel. The vertical axis starts at zero.
class CurveView : public QWidget {
 public:
  struct Series {
    enum Kind { kLine, kDots, kArea };

    Kind kind;
    /// An area's run around it.
    std::vector<Point> points;
    Colour colour;
    /// Empty: not in the legend.
    std::string name{};
  };

  CurveView();

  void setSeries(std::vector<Series> series, std::string xTitle, std::string yTitle);
  /// A vertical line; none for no value.
  void mark(double x);

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  void drawAxes(QPainter& painter, const Axis& x, const Axis& y) const;
  void drawLegend(QPainter& painter, const Axis& x, const Axis& y) const;

  std::vector<Series> series_;
  std::string xTitle_;
  std::string yTitle_;
  double marked_ = kNoValue;
};

}  // namespace orestat
