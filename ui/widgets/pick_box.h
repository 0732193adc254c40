#pragma once

#include <QComboBox>
#include <optional>

namespace orestat {

/// A box of text with a list to pick from. Its value is always its text, so any name can be typed.
class PickBox : public QComboBox {
 public:
  /// With `several`, each pick adds its item to a list that is split by semicolons, or takes it
  /// out.
  explicit PickBox(bool several);

  /// Keeps the text. `automatic` is what an empty box stands for.
  void setItems(const QStringList& items, const QString& automatic);
  void setText(const QString& text);

 protected:
  /// With several, the arrows open the list, where Qt would tick an item unseen.
  void keyPressEvent(QKeyEvent* event) override;
  /// With several, a click ticks an item and leaves the list open for the next.
  bool eventFilter(QObject* watched, QEvent* event) override;
  /// Scrolling down a dialog must not change what the pointer passes over.
  void wheelEvent(QWheelEvent* event) override;

 private:
  void pick(int index);

  bool several_;
  bool isPressed_ = false;
  /// The text, apart from Qt's own replacing of it during a pick.
  QString text_;
  /// What the empty box showed before it had any items.
  std::optional<QString> example_;
};

}  // namespace orestat
