#include "plugin/desktop/result_overlay.h"

#include <qgsmapcanvas.h>
#include <qgsmaplayer.h>

#include <QPainter>

namespace orestat {
namespace {

QPointF pointOf(Point point) { return {point.x, point.y}; }

/// Dark under light, so that it shows on any colour.
void drawOutline(QPainter& painter, const QPolygonF& ring, Qt::PenStyle style) {
  painter.setBrush(Qt::NoBrush);
  for (const QPen& pen : {QPen(Qt::black, 3), QPen(QBrush(Qt::white), 1.5, style)}) {
    painter.setPen(pen);
    painter.drawPolygon(ring);
  }
}

void drawOutline(QPainter& painter, const Polygon& polygon, const QTransform& toPixels) {
  for (const Ring& ring : polygon.rings) {
    QPolygonF corners;
    for (const Point corner : ring) corners << pointOf(corner);
    drawOutline(painter, toPixels.map(corners), Qt::SolidLine);
  }
}

}  // namespace

ResultOverlay::Picture ResultOverlay::Picture::of(const GradeMap& map,
                                                  const std::function<QRgb(double)>& colourOf) {
  if (map.grades.empty()) return {};
  QImage image(static_cast<int>(map.pixels.columns), static_cast<int>(map.pixels.rows),
               QImage::Format_ARGB32_Premultiplied);
  std::ranges::transform(map.grades, reinterpret_cast<QRgb*>(image.bits()),
                         [&](double grade) { return std::isnan(grade) ? 0 : colourOf(grade); });
  return {image, map.pixels.extent()};
}

void ResultOverlay::Picture::draw(QPainter& painter, const QTransform& toPixels) const {
  if (image.isNull()) return;
  painter.save();
  painter.setRenderHint(QPainter::SmoothPixmapTransform, false);
  painter.setRenderHint(QPainter::Antialiasing, false);
  painter.setTransform(QTransform(extent.width() / image.width(), 0, 0,
                                  -extent.height() / image.height(), extent.low.x, extent.high.y) *
                           toPixels,
                       true);
  painter.drawImage(0, 0, image);
  painter.restore();
}

ResultOverlay::ResultOverlay(QgsMapCanvas& canvas) : QgsMapCanvasItem(&canvas) {
  connect(&canvas, &QgsMapCanvas::layersChanged, this, [this] { update(); });
  connect(&canvas, &QgsMapCanvas::extentsChanged, this, [this] { updatePosition(); });
  ResultOverlay::updatePosition();
}

void ResultOverlay::updatePosition() {
  prepareGeometryChange();
  setPos(0, 0);
  mItemSize = mMapCanvas->mapSettings().outputSize();
  update();
}

void ResultOverlay::setLayer(QgsMapLayer* layer) {
  layer_ = layer;
  veilWaste({}, kNoValue);
  setPicture({}, {});
  setArea({});
  setSamples({}, {});
  setBlock({});
}

void ResultOverlay::veilWaste(const GradeMap& map, double cutoff) {
  const QRgb pale = qPremultiply(qRgba(245, 245, 245, 205));
  veil_ = std::isnan(cutoff)
              ? Picture()
              : Picture::of(map, [&](double grade) { return isAbove(grade, cutoff) ? 0 : pale; });
  update();
}

void ResultOverlay::setPicture(const GradeMap& map, const Palette& palette) {
  constexpr QRgb kOpaque = 0xff000000;
  picture_ = !palette ? Picture() : Picture::of(map, [&](double grade) {
    return kOpaque | (std::isinf(grade) ? 0xffffff : palette(grade).value_or(0xffffff));
  });
  update();
}

void ResultOverlay::setArea(Polygon area) {
  area_ = std::move(area);
  update();
}

void ResultOverlay::setSamples(Samples samples, const Palette& palette) {
  // The rich ones go on top. A barren hole is a ring.
  std::ranges::stable_sort(samples, {}, [](const Sample& one) {
    return std::isnan(one.value) ? -kInfinity : one.value;
  });
  samples_.clear();
  for (const Sample& sample : samples) {
    const bool isBarren = std::isnan(sample.value);
    const Colour colour =
        palette && !isBarren ? palette(sample.value).value_or(0xffffff) : 0xffffff;
    samples_.emplace_back(pointOf(sample.at),
                          isBarren ? QColor(Qt::transparent) : QColor::fromRgb(colour));
  }
  dots_ = {};
  update();
}

void ResultOverlay::setBlock(Polygon outline, std::optional<BlockEstimate> estimate) {
  outline_ = std::move(outline);
  estimate_ = std::move(estimate);
  update();
}

// Over a deposit, a change of CRS is as good as a straight stretch and turn.
QTransform ResultOverlay::toPixels(const Box& near) const {
  const auto pixel = [&](double x, double y) {
    return toCanvasCoordinates(
        mMapCanvas->mapSettings().layerToMapCoordinates(layer_, QgsPointXY(x, y)));
  };
  const QPointF origin = pixel(near.low.x, near.low.y);
  const QPointF east = (pixel(near.high.x, near.low.y) - origin) / near.width();
  const QPointF north = (pixel(near.low.x, near.high.y) - origin) / near.height();
  return QTransform::fromTranslate(-near.low.x, -near.low.y) *
         QTransform(east.x(), east.y(), north.x(), north.y(), origin.x(), origin.y());
}

void ResultOverlay::drawSamples(QPainter& painter, const QTransform& transform) {
  constexpr std::size_t kMostRound = 5000;
  const QSize size = mMapCanvas->mapSettings().outputSize();
  const double density = mMapCanvas->devicePixelRatioF();
  if (dots_.size() != size * density || transform != dotsTransform_) {
    dots_ = QImage(size * density, QImage::Format_ARGB32_Premultiplied);
    dots_.setDevicePixelRatio(density);
    dots_.fill(Qt::transparent);
    dotsTransform_ = transform;
    const QRectF view(QPointF(), size);
    const auto inView = [&](const auto& sample) {
      return view.contains(transform.map(sample.first));
    };
    const bool areFew =
        static_cast<std::size_t>(std::ranges::count_if(samples_, inView)) <= kMostRound;
    QPainter dots(&dots_);
    dots.setRenderHint(QPainter::Antialiasing, areFew);
    for (const auto& sample : samples_) {
      if (!inView(sample)) continue;
      const QPointF at = transform.map(sample.first);
      if (areFew) {
        dots.setBrush(sample.second);
        dots.drawEllipse(at, 3.5, 3.5);
      } else {
        dots.fillRect(QRectF(at - QPointF(1, 1), QSizeF(2, 2)), sample.second);
      }
    }
  }
  painter.drawImage(0, 0, dots_);
}

void ResultOverlay::drawBlock(QPainter& painter, const QTransform& transform) const {
  constexpr std::size_t kMostLinked = 100;
  constexpr std::size_t kMostLabelled = 10;
  drawOutline(painter, outline_, transform);
  if (!estimate_) return;
  QPolygonF ellipse;
  for (const Point point : estimate_->reach) ellipse << pointOf(point);
  drawOutline(painter, transform.map(ellipse),
              estimate_->radiusIsLimit ? Qt::SolidLine : Qt::DashLine);

  const QPointF centre = transform.map(pointOf(estimate_->centre));
  const auto used = std::span(estimate_->used).first(std::min(kMostLinked, estimate_->used.size()));
  for (const auto& [sample, weight] : used) {
    const QPointF at = transform.map(pointOf(sample.at));
    const double width = std::isnan(weight) ? 1 : 0.7 + 8 * std::min(std::abs(weight), 1.0);
    painter.setPen(QPen(weight < 0 ? QColor::fromRgb(seriesColour(1)) : QColor(Qt::black), width));
    painter.drawLine(centre, at);
    painter.drawEllipse(at, 5, 5);
  }
  std::vector<QRectF> labels;
  for (const auto& [sample, weight] : used.first(std::min(kMostLabelled, used.size()))) {
    const QString text = QString::number(weight, 'f', 2);
    const QRectF box(transform.map(pointOf(sample.at)) + QPointF(6, -16),
                     painter.fontMetrics().size(0, text) + QSize(4, 0));
    if (!(std::abs(weight) >= 0.005) ||
        std::ranges::any_of(labels, [&](const QRectF& other) { return other.intersects(box); }))
      continue;
    labels.push_back(box);
    painter.fillRect(box, QColor(255, 255, 255, 220));
    painter.setPen(Qt::black);
    painter.drawText(box, Qt::AlignCenter, text);
  }
}

void ResultOverlay::paint(QPainter* painter) {
  if (!layer_ || !mMapCanvas->layers().contains(layer_) || layer_->extent().isEmpty()) return;
  const QgsRectangle extent = layer_->extent();
  const QTransform transform =
      toPixels({{extent.xMinimum(), extent.yMinimum()}, {extent.xMaximum(), extent.yMaximum()}});
  picture_.draw(*painter, transform);
  veil_.draw(*painter, transform);
  drawOutline(*painter, area_, transform);
  if (!samples_.empty()) drawSamples(*painter, transform);
  drawBlock(*painter, transform);
}

}  // namespace orestat
