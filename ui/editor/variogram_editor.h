#pragma once

#include <QDialog>

#include "ui/editor/editor_session.h"

class QDialogButtonBox;
class QDoubleSpinBox;
class QLabel;
class QLineEdit;
class QSpinBox;

namespace orestat {

class LagTable;
class MapView;
class StructureTable;
class VariogramPlot;

/// Fits a variogram model by hand and eye. It needs Qt, but nothing of QGIS's own interface.
class VariogramEditor : public QDialog {
 public:
  explicit VariogramEditor(QWidget* parent = nullptr);

  /// Takes a widget for choosing the samples.
  void setSourceBar(QWidget* bar);
  void load(const EditorSession::Loader& loader) { session_.load(loader); }
  /// Text, or the path of a model file. A fault is shown, not thrown.
  void setModel(const QString& textOrPath);
  [[nodiscard]] QString modelText() const;

 protected:
  void keyPressEvent(QKeyEvent* event) override;

 private:
  QLayout* makeLagControls();
  QLayout* makeButtons();
  void takeLags();
  void openFile();
  void saveFile();
  void refresh();

  EditorSession session_;
  VariogramPlot* plot_;
  MapView* map_;
  StructureTable* structures_;
  LagTable* lagTable_;
  QLineEdit* lagWidth_;
  QSpinBox* lagCount_;
  QLineEdit* azimuths_;
  QDoubleSpinBox* tolerance_;
  QLineEdit* text_;
  QLabel* status_;
  QDialogButtonBox* verdict_;
  std::vector<QWidget*> needSamples_;
};

}  // namespace orestat
