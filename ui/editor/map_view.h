#pragma once

#include <QWidget>

#include "ui/editor/editor_session.h"

namespace orestat {

/// The variogram map under the model's ellipses. Dragging turns them.
class MapView : public QWidget {
 public:
  explicit MapView(EditorSession& session);

 protected:
  void paintEvent(QPaintEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;

 private:
  EditorSession& session_;
};

}  // namespace orestat
