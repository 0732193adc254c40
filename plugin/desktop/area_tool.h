#pragma once

#include <qgsgeometry.h>
#include <qgsmaptool.h>

#include <QPointer>
#include <functional>

class QgsRubberBand;

namespace orestat {

/// Draws one polygon, as QGIS's own tools do: a click for each corner, and a right click to end. A
/// double click ends it too, and Escape gives it up. Then the earlier tool comes back.
class AreaTool : public QgsMapTool {
 public:
  /// `onDrawn` takes a valid polygon in the map's coordinates.
  AreaTool(QgsMapCanvas& canvas, std::function<void(const QgsGeometry&)> onDrawn);

  void take();
  void leave();

  void canvasMoveEvent(QgsMapMouseEvent* event) override;
  void canvasReleaseEvent(QgsMapMouseEvent* event) override;
  void canvasDoubleClickEvent(QgsMapMouseEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;
  void deactivate() override;

 private:
  void finish();

  std::function<void(const QgsGeometry&)> onDrawn_;
  QgsPolylineXY corners_;
  QPointer<QgsRubberBand> band_;
  QPointer<QgsMapTool> before_;
};

}  // namespace orestat
