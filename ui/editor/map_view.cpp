#include "ui/editor/map_view.h"

#include <QMouseEvent>
#include <QPainter>

#include "geostat/samples/distribution.h"
#include "qt_text.h"
#include "ui/axis.h"
#include "ui/colours.h"

namespace orestat {

MapView::MapView(EditorSession& session) : session_(session) {
  setFixedSize(230, 230);
  setAccessibleName(qt(i18n("Variogram map")));
  setToolTip(qt(
      i18n("The variogram map, with north up: dark is alike. Drag to turn the model's ellipse.")));
}

void MapView::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  painter.fillRect(rect(), Qt::white);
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
  painter.drawImage(rect(), image);
  const QString reach = qt(compose(" ±%1 ", groupedNumber(map.grid.extent().high.x, 3)));
  painter.setBackgroundMode(Qt::OpaqueMode);
  painter.setBackground(Qt::white);
  painter.setPen(Qt::black);
  painter.drawText(rect(), Qt::AlignLeft | Qt::AlignBottom, reach);

  painter.setRenderHint(QPainter::Antialiasing);
  const double zoom = width() / map.grid.extent().width();
  for (const Structure& part : session_.state().model.structures) {
    if (part.shape == Shape::kNugget) continue;
    const double major = hasSill(part.shape) ? part.range * zoom : width() / 3.0;
    painter.setTransform(
        QTransform::fromTranslate(width() / 2.0, height() / 2.0).rotate(part.azimuth));
    for (const QPen& pen : {QPen(Qt::black, 3.5), QPen(Qt::white, 1.5)}) {
      painter.setPen(pen);
      painter.drawEllipse(QPointF(), major * part.minor / part.range, major);
    }
  }
}

void MapView::mouseMoveEvent(QMouseEvent* event) {
  const QPoint step = event->pos() - rect().center();
  VariogramModel model = session_.state().model;
  for (Structure& part : model.structures) {
    if (part.minor < part.range)
      part.azimuth =
          std::fmod(std::round(std::atan2(step.x(), -step.y()) / kRadiansPerDegree) + 180, 180);
  }
  session_.preview(std::move(model));
}

void MapView::mouseReleaseEvent(QMouseEvent* /*event*/) {
  session_.edit([](EditorState&) {});
}

}  // namespace orestat
