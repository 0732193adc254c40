#pragma once

#include <QDialog>

#include "ui/editor/editor_session.h"

class QDialogButtonBox;
class QDoubleSpinBox;
class QLabel;
class QLineEdit;
class QSpinBox;
class QTabBar;

namespace orestat {

class LagTable;
class MapView;
class StructureTable;
class VariogramPlot;

/// The names of the variables, in the order of Variable.
QStringList variableNames();

/// Fits a variogram model by hand and eye. It needs Qt, but nothing of QGIS's own interface.
class VariogramEditor : public QDialog {
 public:
  explicit VariogramEditor(QWidget* parent = nullptr);

  /// Takes a widget for choosing the samples. `show` is called when undo changes them.
  void setSourceBar(QWidget* bar, std::function<void(const EditorSource&)> show);
  void load(const EditorSession::Loader& loader, const EditorSource& source = {}) {
    session_.load(loader, source);
  }
  /// OK is then offered only for a model of this variable.
  void requireVariable(Variable variable) { required_ = variable; }
  /// Text, or the path of a model file. A fault is shown, not thrown.
  void setModel(const QString& textOrPath);
  /// With every domain's model.
  [[nodiscard]] QString modelText() const;
  [[nodiscard]] const EditorState& state() const { return session_.state(); }

 protected:
  void keyPressEvent(QKeyEvent* event) override;

 private:
  QLayout* makeLagControls();
  QLayout* makeButtons();
  void takeLags();
  void openFile();
  void saveFile();
  void showDirections();
  /// Why OK is not offered; empty if there is no reason to give.
  [[nodiscard]] std::string objection() const;
  void refresh();

  EditorSession session_;
  std::function<void(const EditorSource&)> showSource_;
  std::optional<Variable> required_;
  /// The text that was given holds more than the editor can, and OK would lose it.
  bool holdsTooLittle_ = false;
  QTabBar* directions_;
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
