#include "ui/editor/map_view.h"

#include <QApplication>
#include <QMouseEvent>
#include <QPainter>

#include "geostat/samples/distribution.h"
#include "qt_text.h"
#include "ui/axis.h"
#include "ui/colours.h"

namespace orestat {

MapView::MapView(EditorSession& session) : session_(session) {
  setObjectName("variogramMap");
  setMinimumSize(200, 200);
  setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
  setAccessibleName(qt(i18n("Variogram map")));
  setToolTip(
      qt(i18n("The variogram map, with north up: dark is alike. Click to set the directions, or "
              "drag to turn the model's ellipse.")));
}

QRect MapView::square() const {
  const int side = std::min(width(), height());
  return {(width() - side) / 2, (height() - side) / 2, side, side};
}

double MapView::azimuthOf(QPoint pixel) const {
  const QPoint step = pixel - rect().center();
  return std::fmod(std::round(std::atan2(step.x(), -step.y()) / kRadiansPerDegree) + 180, 180);
}

void MapView::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  painter.fillRect(square(), Qt::white);
  const VariogramMap& map = session_.map();
  const Distribution gammas(map.gamma);
  if (gammas.empty()) return;
  const int side = static_cast<int>(map.grid.columns);
  const double top = gammas.quantile(0.98);
  QImage image(side, side, QImage::Format_ARGB32);
  for (int cell = 0; cell < side * side; ++cell) {
    const double position = (map.gamma[cell] - gammas.lowest()) / (top - gammas.lowest());
    image.setPixel(
        cell % side, cell / side,
        std::isnan(map.gamma[cell]) ? 0 : 0xff000000U | colourOn(Ramp::kVariance, position));
  }
  painter.drawImage(square(), image);
  const QString reach = qt(compose(" ±%1 ", groupedNumber(map.grid.extent().high.x, 3)));
  painter.setBackgroundMode(Qt::OpaqueMode);
  painter.setBackground(Qt::white);
  painter.setPen(Qt::black);
  painter.drawText(square(), Qt::AlignLeft | Qt::AlignBottom, reach);

  painter.setRenderHint(QPainter::Antialiasing);
  painter.setClipRect(square());
  painter.setBackgroundMode(Qt::TransparentMode);
  const std::vector<double>& azimuths = session_.state().lags.azimuths;
  for (std::size_t d = 0; d < azimuths.size(); ++d) {
    const Point step = square().width() * heading(azimuths[d]);
    const QPointF centre = QRectF(square()).center();
    painter.setPen(QPen(QColor::fromRgb(seriesColour(d)), 2));
    painter.drawLine(centre + QPointF(step.x, -step.y), centre - QPointF(step.x, -step.y));
  }
  const double zoom = square().width() / map.grid.extent().width();
  for (const Structure& part : session_.state().model.structures) {
    if (part.shape == Shape::kNugget) continue;
    const double major = hasSill(part.shape) ? part.range * zoom : square().width() / 3.0;
    painter.setTransform(
        QTransform::fromTranslate(width() / 2.0, height() / 2.0).rotate(part.azimuth));
    for (const QPen& pen : {QPen(Qt::black, 3.5), QPen(Qt::white, 1.5)}) {
      painter.setPen(pen);
      painter.drawEllipse(QPointF(), major * part.minor / part.range, major);
    }
  }
}

void MapView::mousePressEvent(QMouseEvent* event) {
  pressed_ = event->pos();
  isDragged_ = false;
}

void MapView::mouseMoveEvent(QMouseEvent* event) {
  isDragged_ = isDragged_ ||
               (event->pos() - pressed_).manhattanLength() >= QApplication::startDragDistance();
  if (!isDragged_) return;
  VariogramModel model = session_.state().model;
  for (Structure& part : model.structures) {
    if (part.minor < part.range) part.azimuth = azimuthOf(event->pos());
  }
  session_.preview(std::move(model));
}

void MapView::mouseReleaseEvent(QMouseEvent* event) {
  session_.edit([&](EditorState& state) {
    if (!isDragged_ && state.samples)
      state.lags.azimuths = squareDirections(azimuthOf(event->pos()));
  });
}

}  // namespace orestat
