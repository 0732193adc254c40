#include "ui/editor/variogram_plot.h"

#include <QMouseEvent>
#include <QPainter>

#include "qt_text.h"
#include "ui/colours.h"
#include "ui/report/variogram_section.h"

namespace orestat {
namespace {

constexpr double kGrab = 9;

}  // namespace

VariogramPlot::VariogramPlot(EditorSession& session) : session_(session) {
  setObjectName("plot");
  setMinimumSize(420, 280);
  setFocusPolicy(Qt::StrongFocus);
  setAccessibleName(qt(i18n("Variogram")));
  setToolTip(
      qt(i18n("Drag a square, or choose one with Space and move it with the arrow keys. Click a "
              "lag to drop it.")));
}

void VariogramPlot::refresh() {
  if (!dragged_) {
    const LagOptions& lags = session_.state().lags;
    Box shown{{0, 0}, {session_.hasSamples() ? lags.width * real(lags.count) : 0, 0}};
    for (const Direction& direction : session_.variogram()) {
      for (const Lag& lag : direction.lags) shown.include(Point{lag.distance, lag.gamma});
    }
    shown.include(
        Point{0, std::max(session_.state().variance, session_.state().declusteredVariance)});
    shown.include(Point{1.05 * session_.state().model.range(), 0});
    x_ = Axis::around(0, shown.high.x, 30 + 7 * fontMetrics().horizontalAdvance('0'), width() - 20);
    for (const Handle& handle : handles()) shown.include(handle.at);
    y_ = Axis::around(0, 1.05 * shown.high.y, height() - 3 * fontMetrics().height(),
                      2 * fontMetrics().height());
  }
  update();
}

void VariogramPlot::showOnly(std::optional<std::size_t> direction) {
  only_ = direction;
  update();
}

std::vector<VariogramPlot::Handle> VariogramPlot::handles() const {
  std::vector<Handle> all;
  const std::vector<Structure>& structures = session_.state().model.structures;
  double below = 0;
  for (std::size_t s = 0; s < structures.size(); ++s) {
    const Structure& part = structures[s];
    if (!hasSill(part.shape)) {
      all.push_back(
          {s,
           nullptr,
           {x_.high / 2, below + part.sill() * part.unitGamma(x_.high / 2 / part.range)}});
      continue;
    }
    below += part.sill();
    const bool isNugget = part.shape == Shape::kNugget;
    all.push_back({s, isNugget ? nullptr : &Structure::range, {isNugget ? 0 : part.range, below}});
    if (part.minor < part.range) all.push_back({s, &Structure::minor, {part.minor, below}});
  }
  return all;
}

VariogramModel VariogramPlot::movedTo(const Handle& handle, Point place) const {
  VariogramModel model = session_.state().model;
  if (handle.structure >= model.structures.size()) return model;
  double below = 0;
  for (const Structure& other : std::span(model.structures).first(handle.structure))
    below += hasSill(other.shape) ? other.sill() : 0;
  Structure& part = model.structures[handle.structure];
  if (place.y != handle.at.y) {
    part.sills = {
        roundToDigits(std::max(0.0, place.y - below) /
                          (hasSill(part.shape) ? 1 : part.unitGamma(handle.at.x / part.range)),
                      4)};
  }
  if (handle.range != nullptr && place.x != handle.at.x) {
    const bool isotropic = part.minor == part.range;
    part.*handle.range = roundToDigits(std::max(place.x, x_.high / 500), 4);
    part.minor = isotropic && handle.range == &Structure::range ? part.range
                                                                : std::min(part.minor, part.range);
  }
  return model;
}

void VariogramPlot::drawAxes(QPainter& painter) const {
  const double line = fontMetrics().height();
  const auto label = [&](QPointF centre, const std::string& text, Qt::Alignment side) {
    painter.setPen(Qt::black);
    painter.drawText(
        QRectF(centre.x() - (side == Qt::AlignRight ? 200 : 100), centre.y() - line, 200, 2 * line),
        side | Qt::AlignVCenter, qt(text));
  };
  for (const double tick : x_.ticks()) {
    painter.setPen(QColor(0xe4e7ea));
    painter.drawLine(pixelOf({tick, y_.low}), pixelOf({tick, y_.high}));
    label({x_.position(tick), y_.start + 0.8 * line}, groupedNumber(tick, 9), Qt::AlignHCenter);
  }
  for (const double tick : y_.ticks()) {
    painter.setPen(QColor(0xe4e7ea));
    painter.drawLine(pixelOf({x_.low, tick}), pixelOf({x_.high, tick}));
    label({x_.start - 8, y_.position(tick)}, groupedNumber(tick, 9), Qt::AlignRight);
  }
  label({(x_.start + x_.end) / 2, y_.start + 2 * line}, i18n("Distance"), Qt::AlignHCenter);
  painter.drawRect(QRectF(pixelOf({x_.low, y_.high}), pixelOf({x_.high, y_.low})));
  painter.rotate(-90);
  label({-(y_.start + y_.end) / 2, 0.7 * line}, i18n("Semivariance"), Qt::AlignHCenter);
  painter.rotate(90);
}

void VariogramPlot::drawVariance(QPainter& painter) const {
  if (!session_.hasSamples()) return;
  const auto draw = [&](double level, const std::string& name) {
    const QPointF end = pixelOf({x_.high, level});
    painter.setPen(QPen(Qt::darkGray, 1, Qt::DashLine));
    painter.drawLine(pixelOf({x_.low, level}), end);
    painter.drawText(
        end + QPointF(-4 - fontMetrics().horizontalAdvance(qt(name)), fontMetrics().height()),
        qt(name));
  };
  const EditorState& state = session_.state();
  draw(state.variance, i18n("Variance"));
  if (std::abs(state.declusteredVariance / state.variance - 1) > 0.1)
    draw(state.declusteredVariance, i18n("Declustered variance"));
}

void VariogramPlot::drawDirection(QPainter& painter, std::size_t index) const {
  const Direction direction =
      session_.variogram().empty() ? Direction() : session_.variogram()[index];
  const QColor colour = QColor::fromRgb(seriesColour(index));
  painter.setPen(QPen(colour, 2));
  painter.drawText(
      QPointF(x_.start + real(index) * 8 * fontMetrics().horizontalAdvance('0'), y_.end - 8),
      "● " + qt(directionName(direction)));
  QPolygonF curve;
  for (int pixel = 0; pixel <= static_cast<int>(x_.end - x_.start) && session_.hasModel();
       pixel += 2) {
    const double distance = x_.value(x_.start + pixel + 1e-6);
    curve << pixelOf(
        {distance, std::min(y_.high, session_.state().model.gamma(
                                         distance * heading(direction.azimuth.value_or(0))))});
  }
  painter.drawPolyline(curve);

  QFont small = font();
  small.setPointSizeF(0.75 * small.pointSizeF());
  painter.setFont(small);
  painter.setPen(colour);
  const bool crowded = (only_ ? 1 : session_.variogram().size()) * direction.lags.size() > 20;
  for (const Lag& lag : direction.lags) {
    const QPointF at = pixelOf({lag.distance, lag.gamma});
    const double radius =
        2.5 +
        3 * std::sqrt(share(lag.pairs, std::ranges::max(direction.lags, {}, &Lag::pairs).pairs));
    painter.setBrush(lag.emphasis > 0 ? QBrush(colour) : QBrush(Qt::white));
    painter.drawEllipse(at, radius, radius);
    // Where labels would collide only the first lags, which matter most, have them; the table has
    // all.
    if (!crowded || lag.number < 5)
      painter.drawText(at + QPointF(-10, index % 2 == 0 ? -8 : 17), QString::number(lag.pairs));
  }
  painter.setFont(font());
}

void VariogramPlot::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  painter.fillRect(rect(), Qt::white);
  drawAxes(painter);
  drawVariance(painter);
  painter.setRenderHint(QPainter::Antialiasing);
  for (std::size_t d = 0; d < std::max<std::size_t>(1, session_.variogram().size()); ++d) {
    if (shows(d)) drawDirection(painter, d);
  }
  const std::vector<Handle> all = handles();
  for (std::size_t i = 0; i < all.size(); ++i) {
    painter.setPen(QPen(Qt::black, 1.5));
    painter.setBrush(hasFocus() && i == selected_ ? QColor(0xf0e442) : QColor(Qt::white));
    painter.drawRect(QRectF(pixelOf(all[i].at) - QPointF(5, 5), QSizeF(10, 10)));
  }
}

void VariogramPlot::resizeEvent(QResizeEvent* /*event*/) { refresh(); }

void VariogramPlot::mousePressEvent(QMouseEvent* event) {
  const auto isNear = [&](Point point) {
    return QLineF(pixelOf(point), event->pos()).length() <= kGrab;
  };
  const std::vector<Handle> all = handles();
  if (const auto found = std::ranges::find_if(all, isNear, &Handle::at); found != all.end()) {
    selected_ = found - all.begin();
    dragged_ = *found;
    update();
    return;
  }
  for (std::size_t d = 0; d < session_.variogram().size(); ++d) {
    for (const Lag lag : session_.variogram()[d].lags) {
      if (!shows(d) || !isNear({lag.distance, lag.gamma})) continue;
      session_.edit([&](EditorState& state) {
        state.emphasis[{d, lag.number}] = lag.emphasis > 0 ? 0 : 1;
      });
      return;
    }
  }
}

void VariogramPlot::mouseMoveEvent(QMouseEvent* event) {
  if (dragged_)
    session_.preview(movedTo(*dragged_, {x_.value(event->pos().x()), y_.value(event->pos().y())}));
}

void VariogramPlot::mouseReleaseEvent(QMouseEvent* /*event*/) {
  if (std::exchange(dragged_, std::nullopt)) session_.edit([](EditorState&) {});
}

void VariogramPlot::keyPressEvent(QKeyEvent* event) {
  const std::vector<Handle> all = handles();
  const int key = event->key();
  const Point step{real(key == Qt::Key_Right) - real(key == Qt::Key_Left),
                   real(key == Qt::Key_Up) - real(key == Qt::Key_Down)};
  if (all.empty() || (step == Point() && key != Qt::Key_Space)) {
    QWidget::keyPressEvent(event);
    return;
  }
  selected_ = (selected_ + (key == Qt::Key_Space ? 1 : 0)) % all.size();
  const Handle& handle = all[selected_];
  session_.edit([&](EditorState& state) {
    state.model = movedTo(handle, handle.at + 0.01 * Point{step.x * x_.high, step.y * y_.high});
  });
}

}  // namespace orestat
