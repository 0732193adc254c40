#include "ui/widgets/curve_view.h"

#include <QPainter>

#include "qt_text.h"

namespace orestat {

CurveView::CurveView() {
  setMinimumSize(240, 8 * fontMetrics().height());
  setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
}

void CurveView::setSeries(std::vector<Series> series, std::string xTitle, std::string yTitle) {
  series_ = std::move(series);
  xTitle_ = std::move(xTitle);
  yTitle_ = std::move(yTitle);
  setAccessibleName(qt(yTitle_));
  update();
}

void CurveView::mark(double x) {
  marked_ = x;
  update();
}

void CurveView::drawAxes(QPainter& painter, const Axis& x, const Axis& y) const {
  const double line = fontMetrics().height();
  const QPen grid(QColor(0xe4e7ea));
  for (const double tick : x.ticks()) {
    painter.setPen(grid);
    painter.drawLine(QLineF(x.position(tick), y.start, x.position(tick), y.end));
    painter.setPen(Qt::black);
    painter.drawText(QRectF(x.position(tick) - 50, y.start + 2, 100, line), Qt::AlignCenter,
                     qt(groupedNumber(tick, 9)));
  }
  for (const double tick : y.ticks()) {
    painter.setPen(grid);
    painter.drawLine(QLineF(x.start, y.position(tick), x.end, y.position(tick)));
    painter.setPen(Qt::black);
    painter.drawText(QRectF(0, y.position(tick) - line / 2, x.start - 4, line), Qt::AlignRight,
                     qt(groupedNumber(tick, 9)));
  }
  painter.drawText(QRectF(x.start, y.start + line, x.end - x.start, line), Qt::AlignCenter,
                   qt(xTitle_));
  painter.drawText(QRectF(4, 0, width(), line), Qt::AlignLeft, qt(yTitle_));
}

void CurveView::drawLegend(QPainter& painter, const Axis& x, const Axis& y) const {
  // The curves fall to the right, which leaves this corner free.
  double top = y.start - fontMetrics().height();
  for (const Series& one : series_) {
    if (one.name.empty()) continue;
    painter.setPen(QColor::fromRgb(one.colour));
    painter.drawText(QRectF(x.start + 4, top, x.end - x.start, fontMetrics().height()),
                     Qt::AlignLeft, qt(one.name));
    top -= fontMetrics().height();
  }
}

void CurveView::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  painter.fillRect(rect(), Qt::white);
  Box shown;
  for (const Series& one : series_) {
    for (const Point point : one.points) shown.include(point);
  }
  if (shown.empty()) return;
  const double line = fontMetrics().height();
  const Axis y = Axis::around(0, shown.high.y, height() - 2.2 * line, 1.6 * line);
  int widest = 0;
  for (const double tick : y.ticks())
    widest = std::max(widest, fontMetrics().horizontalAdvance(qt(groupedNumber(tick, 9))));
  const Axis x = Axis::exactly(shown.low.x, shown.high.x, widest + 10, width() - 14, 3);
  drawAxes(painter, x, y);

  painter.setRenderHint(QPainter::Antialiasing);
  for (const Series& one : series_) {
    QPolygonF pixels;
    for (const Point point : one.points)
      pixels << QPointF(x.position(point.x), y.position(point.y));
    QColor colour = QColor::fromRgb(one.colour);
    if (one.kind == Series::kArea) colour.setAlpha(60);
    painter.setPen(one.kind == Series::kLine ? QPen(colour, 2) : QPen(Qt::NoPen));
    painter.setBrush(colour);
    if (one.kind == Series::kLine) painter.drawPolyline(pixels);
    if (one.kind == Series::kArea) painter.drawPolygon(pixels);
    for (int i = 0; one.kind == Series::kDots && i < pixels.size(); ++i)
      painter.drawEllipse(pixels[i], 3.5, 3.5);
  }
  if (marked_ >= x.low && marked_ <= x.high) {
    painter.setPen(QPen(Qt::black, 1, Qt::DashLine));
    painter.drawLine(QLineF(x.position(marked_), y.start, x.position(marked_), y.end));
  }
  drawLegend(painter, x, y);
}

}  // namespace orestat
