#include "ui/widgets/pick_box.h"

#include <QAbstractItemView>
#include <QKeyEvent>
#include <QLineEdit>
#include <QStyledItemDelegate>
#include <QWheelEvent>
#include <utility>

#include "qt_text.h"

namespace orestat {

PickBox::PickBox(bool several) : several_(several) {
  setEditable(true);
  setInsertPolicy(QComboBox::NoInsert);
  setCompleter(nullptr);
  setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  setItemDelegate(new QStyledItemDelegate(this));  // some styles' own draws no ticks
  if (several_) {
    // Qt takes Enter, or a loss of focus, as a pick of the item that the text spells. Opening the
    // list takes the focus, and so would take the only tick away.
    disconnect(lineEdit(), SIGNAL(editingFinished()), this, nullptr);
    disconnect(lineEdit(), SIGNAL(returnPressed()), this, nullptr);
    view()->viewport()->installEventFilter(this);
  }
  connect(lineEdit(), &QLineEdit::textEdited, this, [this](const QString& text) { setText(text); });
  connect(this, qOverload<int>(&QComboBox::activated), this, [this](int index) { pick(index); });
}

void PickBox::setItems(const QStringList& items, const QString& automatic) {
  const QSignalBlocker quiet(this);
  clear();
  addItems(items);
  setCurrentIndex(-1);
  if (!example_) example_ = lineEdit()->placeholderText();
  lineEdit()->setPlaceholderText(automatic.isEmpty()
                                     ? *example_
                                     : qt(i18n("%1 (found by its name)", automatic.toStdString())));
  setText(text_);
}

void PickBox::setText(const QString& text) {
  text_ = text;
  for (int i = 0; several_ && i < count(); ++i)
    setItemData(i, text.split(';').contains(itemText(i)) ? Qt::Checked : Qt::Unchecked,
                Qt::CheckStateRole);
  if (currentText() != text) setEditText(text);
}

void PickBox::pick(int index) {
  const QString item = itemText(index);
  QStringList chosen = several_ ? text_.split(';', Qt::SkipEmptyParts) : QStringList();
  if (chosen.removeAll(item) == 0) chosen << item;
  if (several_) setCurrentIndex(-1);
  setText(chosen.join(';'));
}

void PickBox::keyPressEvent(QKeyEvent* event) {
  const QList<int> steps{Qt::Key_Up, Qt::Key_Down, Qt::Key_PageUp, Qt::Key_PageDown};
  if (several_ && steps.contains(event->key())) {
    showPopup();
  } else {
    QComboBox::keyPressEvent(event);
  }
}

bool PickBox::eventFilter(QObject* watched, QEvent* event) {
  const QEvent::Type type = event->type();
  if (type == QEvent::MouseButtonPress || type == QEvent::MouseButtonDblClick) isPressed_ = true;
  if (type != QEvent::MouseButtonRelease) return QComboBox::eventFilter(watched, event);
  // The click that opened the list may end over it.
  const QModelIndex item = view()->indexAt(static_cast<QMouseEvent*>(event)->pos());
  if (std::exchange(isPressed_, false) && item.isValid()) pick(item.row());
  return true;
}

void PickBox::wheelEvent(QWheelEvent* event) { event->ignore(); }

}  // namespace orestat
