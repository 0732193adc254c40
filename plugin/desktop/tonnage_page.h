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
class QgsPrintLayout;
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
  /// `onBusy` is called whenever busy() may have changed, and `onLayout` with each new layout.
  TonnagePage(QgsMapCanvas& canvas, ResultOverlay& overlay, std::function<void()> onBusy,
              std::function<void(QgsPrintLayout*)> onLayout);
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
  [[nodiscard]] bool busy() const { return counting_.busy() || printing_.busy(); }

 private:
  void count();
  void showTonnage(ResultTonnage tonnage, const std::vector<std::string>& warnings);
  void showFailure(const std::string& message);
  void say(const std::string& text);
  void takeArea(const QgsGeometry& onMap);
  void clearArea();
  void print();
  void rememberForm() const;

  std::function<void()> onBusy_;
  std::function<void(QgsPrintLayout*)> onLayout_;
  // The canvas owns these two, and may go first.
  QPointer<ResultOverlay> overlay_;
  QPointer<AreaTool> tool_;

  QPointer<QgsMapLayer> layer_;
  TonnageQuestion question_;
  /// The last answer.
  ResultTonnage shown_;
  /// In the layer's coordinates. Null if none is drawn.
  std::unique_ptr<QgsVectorLayer> area_;
  double areaSize_ = 0;
  /// Why the panel changed a choice by itself, until that has been said.
  std::string notice_;

  TonnageView* view_;
  FilterForm* filters_;
  CountForm* form_;
  QCheckBox* onlyDrilled_;
  QPushButton* draw_;
  QPushButton* clear_;
  QPushButton* print_;
  QLabel* source_;
  Background counting_{[this](const std::string& message) { showFailure(message); }};
  Background printing_{[this](const std::string& message) {
    say("⚠ " + message);
    onBusy_();
  }};
};

}  // namespace orestat
