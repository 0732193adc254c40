#pragma once

#include <QPointer>
#include <QWidget>
#include <functional>
#include <memory>

#include "processing/interactive/result_reading.h"
#include "ui/widgets/background.h"

class QCheckBox;
class QLabel;
class QPushButton;
class QgsGeometry;
class QgsMapCanvas;
class QgsMapLayer;
class QgsVectorLayer;

namespace orestat {

class AreaTool;
class CountForm;
class FilterForm;
class ResultOverlay;
class TonnageView;

/// The panel's page of tonnes: what a result holds above a cutoff, in the class, domain, group,
/// realisation and area that the user chooses.
class TonnagePage : public QWidget {
 public:
  /// `onBusy` is called whenever busy() may have changed.
  TonnagePage(QgsMapCanvas& canvas, ResultOverlay& overlay, std::function<void()> onBusy);
  TonnagePage(const TonnagePage&) = delete;
  TonnagePage& operator=(const TonnagePage&) = delete;
  ~TonnagePage() override;

  /// Null for none. Every choice is forgotten.
  void setLayer(QgsMapLayer* layer);
  /// For a layer whose blocks or file have changed.
  void readAgain();
  /// For a layer whose style has changed.
  void followStyle();
  void stopDrawing();
  [[nodiscard]] bool busy() const { return counting_.busy(); }

 private:
  void count();
  void showTonnage(ResultTonnage tonnage, const std::vector<std::string>& warnings);
  void showFailure(const std::string& message);
  void say(const std::string& text);
  void takeArea(const QgsGeometry& onMap);
  void clearArea();
  void rememberForm() const;

  std::function<void()> onBusy_;
  // The canvas owns these two, and may go first.
  QPointer<ResultOverlay> overlay_;
  QPointer<AreaTool> tool_;

  QPointer<QgsMapLayer> layer_;
  TonnageQuestion question_;
  /// The last answer.
  ResultTonnage shown_;
  /// In the layer's coordinates. Null if none is drawn.
  std::unique_ptr<QgsVectorLayer> area_;

  TonnageView* view_;
  FilterForm* filters_;
  CountForm* form_;
  QCheckBox* onlyDrilled_;
  QPushButton* draw_;
  QPushButton* clear_;
  QLabel* source_;
  Background counting_{[this](const std::string& message) { showFailure(message); }};
};

}  // namespace orestat
