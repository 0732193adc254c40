#include "plugin/desktop/section_tool.h"

#include <qgsmapcanvas.h>
#include <qgsmapmouseevent.h>
#include <qgsmaptool.h>
#include <qgsrubberband.h>

#include <QKeyEvent>
#include <QLineEdit>
#include <QMessageBox>

#include "plugin/desktop/ask.h"
#include "processing/catalogue.h"
#include "processing/framework/desktop_mode.h"
#include "processing/inputs/parameters.h"
#include "processing/inputs/sample_history.h"
#include "qt_text.h"

namespace orestat {
namespace {

/// In the coordinates that the run will work in, which need not be the map's.
Plane planeAlong(Point start, Point end, const Crs& ofMap, const QVariantMap& dialog) {
  const Monitor monitor;
  QuietRun run(ask(projectToSectionAlgorithm().parameters, dialog), monitor);
  const Frame frame = run.frameFor(run.layer(kInput).placement(), run.crs(kTargetCrs));
  Box ends;
  for (const Point point : {start, end}) ends.include(point);
  const Reprojection intoFrame = frame.forOther({i18n("Section line"), ofMap, ends}, run);
  return Plane::alongLine(intoFrame(start), intoFrame(end));
}

class SectionTool : public QgsMapTool {
 public:
  SectionTool(QgsMapCanvas& canvas, QVariantMap dialog, QLineEdit& plane)
      : QgsMapTool(&canvas), dialog_(std::move(dialog)), plane_(&plane), before_(canvas.mapTool()) {
    setCursor(Qt::CrossCursor);
    connect(&plane, &QObject::destroyed, this, [this] {
      plane_ = nullptr;  // a widget says this before its pointers are cleared
      leave();
    });
  }

  void canvasMoveEvent(QgsMapMouseEvent* event) override {
    if (line_) line_->movePoint(event->mapPoint());
  }
  void canvasReleaseEvent(QgsMapMouseEvent* event) override {
    const Point at{event->mapPoint().x(), event->mapPoint().y()};
    if (event->button() != Qt::LeftButton) {
      leave();
    } else if (!line_) {
      start_ = at;
      line_ = new QgsRubberBand(canvas());
      line_->setColor(Qt::red);
      line_->setWidth(2);
      line_->addPoint(event->mapPoint());
    } else if (at != start_) {
      finish(at);
    }
  }
  void keyPressEvent(QKeyEvent* event) override {
    if (event->key() == Qt::Key_Escape) leave();
  }
  /// Also when the user takes another tool.
  void deactivate() override {
    QgsMapTool::deactivate();
    delete line_;
    if (plane_) {
      plane_->window()->showNormal();
      plane_->window()->raise();
      plane_->window()->activateWindow();
    }
    deleteLater();
  }

 private:
  void finish(Point end) {
    leave();
    try {
      const Crs ofMap(canvas()->mapSettings().destinationCrs());
      plane_->setText(qt(textOf(planeAlong(start_, end, ofMap, dialog_))));
    } catch (const Error& failure) {
      auto* box =
          new QMessageBox(QMessageBox::Warning, "OreStat",
                          qt(forReader(failure.what(), projectToSectionAlgorithm().parameters)),
                          QMessageBox::Ok, plane_);
      box->setTextFormat(Qt::PlainText);
      box->setAttribute(Qt::WA_DeleteOnClose);
      box->open();
    }
  }
  void leave() {
    if (canvas()->mapTool() != this) return;
    before_ ? canvas()->setMapTool(before_) : canvas()->unsetMapTool(this);
  }

  QVariantMap dialog_;
  QPointer<QLineEdit> plane_;
  QPointer<QgsMapTool> before_;
  QPointer<QgsRubberBand> line_;
  Point start_;
};

}  // namespace

void drawSection(QgsMapCanvas& canvas, const QVariantMap& dialog, QLineEdit& plane) {
  if (dynamic_cast<SectionTool*>(canvas.mapTool()) != nullptr) return;
  canvas.setMapTool(new SectionTool(canvas, dialog, plane));
  plane.window()->showMinimized();
}

}  // namespace orestat
