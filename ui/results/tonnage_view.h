#pragma once

#include <QWidget>
#include <functional>

#include "ui/results/element_curves.h"

class QGridLayout;
class QLabel;
class QLineEdit;
class QSlider;

namespace orestat {

class CurveView;

/// The grade-tonnage curve, with a slider and a box for the cutoff, and the figures above it.
class TonnageView : public QWidget {
 public:
  /// `onCutoff` is called when the cutoff shown changes, and `onNewCutoff` when one is typed that
  /// the curves lack.
  TonnageView(std::function<void()> onCutoff, std::function<void()> onNewCutoff);

  /// Shows the wanted cutoff, or else the next above it. Without a curve the view is empty.
  void setCurves(ElementCurves curves);
  /// Takes the figures away until the next curves come, but leaves the widgets where they are.
  void awaitCurves();
  /// Empties the view, and forgets the wanted cutoff.
  void reset();

  /// That of the figures. No value without a curve.
  [[nodiscard]] double cutoff() const;
  /// The last that the user chose. No value before any.
  [[nodiscard]] double wantedCutoff() const { return wanted_; }

 private:
  [[nodiscard]] const std::vector<TonnageCurve::Row>& rows() const;
  void takeTypedCutoff();
  void slideToWanted();
  void draw();
  void showFigures();
  void showFigure(std::size_t line, const std::string& name, const Spread& figure);

  std::function<void()> onCutoff_;
  std::function<void()> onNewCutoff_;
  ElementCurves curves_;
  double wanted_ = kNoValue;
  bool isAwaiting_ = false;
  CurveView* chart_;
  QSlider* slider_;
  QLineEdit* typed_;
  QLabel* unit_;
  QLabel* spreadHeading_;
  QGridLayout* grid_;
  /// For tonnes, grade, metal and each further grade: the name, the mean, and P10 to P90.
  std::vector<std::array<QLabel*, 3>> figures_;
};

}  // namespace orestat
