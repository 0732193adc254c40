#pragma once

#include <QWidget>
#include <functional>

#include "geostat/counting/tonnage_curve.h"

class QLabel;
class QSlider;

namespace orestat {

class CurveView;

/// The grade-tonnage curve, with a slider for the cutoff and the figures above it.
class TonnageView : public QWidget {
 public:
  explicit TonnageView(std::function<void()> onCutoff);

  /// Keeps the cutoff as nearly as the new curve allows. One without rows empties the view.
  void setCurve(TonnageCurve curve);
  /// No value without a curve.
  [[nodiscard]] double cutoff() const;

 private:
  void draw();
  void showFigures();

  std::function<void()> onCutoff_;
  TonnageCurve curve_;
  CurveView* chart_;
  QSlider* slider_;
  QLabel* cutoff_;
  /// For tonnes, grade and metal: the name, the mean, and P10 to P90.
  std::array<std::array<QLabel*, 3>, 3> figures_{};
  QLabel* spreadHeading_;
};

}  // namespace orestat
