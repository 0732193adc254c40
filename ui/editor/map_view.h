#pragma once

#include <QWidget>

#include "ui/editor/editor_session.h"

namespace orestat {

/// The variogram map under the model's ellipses. A click sets the directions of the lags, and a
/// drag turns the ellipses.
class MapView : public QWidget {
 public:
  explicit MapView(EditorSession& session);

 protected:
  void paintEvent(QPaintEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;

 private:
  /// The largest square that fits.
  [[nodiscard]] QRect square() const;
  [[nodiscard]] double azimuthOf(QPoint pixel) const;

  EditorSession& session_;
  QPoint pressed_;
  bool isDragged_ = false;
};

}  // namespace orestat
