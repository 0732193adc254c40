#pragma once

#include <QTableWidget>

#include "ui/editor/editor_session.h"

namespace orestat {

/// A row for each structure, with its numbers to type over.
class StructureTable : public QTableWidget {
 public:
  explicit StructureTable(EditorSession& session);

  void refresh();
  void addStructure();
  void removeStructure();

 private:
  using Shape = orestat::Shape;  // not QFrame's

  void takeNumber(const QTableWidgetItem& item);
  void takeShape(int row, Shape shape);

  EditorSession& session_;
};

/// A row for each lag, with a weight to type over.
class LagTable : public QTableWidget {
 public:
  explicit LagTable(EditorSession& session);

  void refresh();

 private:
  EditorSession& session_;
  /// Each row's direction and lag number.
  std::vector<std::pair<std::size_t, std::size_t>> places_;
};

/// With a point or a comma for decimals.
std::optional<double> typedNumber(QString text);

}  // namespace orestat
