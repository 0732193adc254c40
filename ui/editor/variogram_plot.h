#pragma once

#include <QWidget>

#include "ui/axis.h"
#include "ui/editor/editor_session.h"

namespace orestat {

/// The lags and the model's curves. Square handles drag the nugget, sills and ranges; a click on
/// a lag drops it or takes it back.
class VariogramPlot : public QWidget {
 public:
  explicit VariogramPlot(EditorSession& session);

  /// Fits the axes to what is shown, except during a drag.
  void refresh();
  /// One of the directions; with none, all of them.
  void showOnly(std::optional<std::size_t> direction);

 protected:
  void paintEvent(QPaintEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

 private:
  struct Handle {
    std::size_t structure;
    /// Null for the nugget and for structures without a sill, which only move up and down.
    double Structure::*range;
    /// Distance and gamma.
    Point at;
  };

  [[nodiscard]] std::vector<Handle> handles() const;
  [[nodiscard]] VariogramModel movedTo(const Handle& handle, Point place) const;
  [[nodiscard]] QPointF pixelOf(Point point) const {
    return {x_.position(point.x), y_.position(point.y)};
  }
  [[nodiscard]] bool shows(std::size_t direction) const {
    return only_.value_or(direction) == direction;
  }
  void drawAxes(QPainter& painter) const;
  void drawVariance(QPainter& painter) const;
  void drawDirection(QPainter& painter, std::size_t index) const;

  EditorSession& session_;
  Axis x_;
  Axis y_;
  std::optional<std::size_t> only_;
  std::size_t selected_ = 0;
  std::optional<Handle> dragged_;
};

}  // namespace orestat
