#pragma once

#include <QLabel>

namespace orestat {

/// Tests and style sheets find a widget by its name.
template <typename Widget>
Widget* named(const char* name) {
  auto* widget = new Widget();
  widget->setObjectName(name);
  return widget;
}

/// Wraps, and never takes a user's text for markup.
inline QLabel* newNote(const char* name) {
  auto* label = named<QLabel>(name);
  label->setTextFormat(Qt::PlainText);
  label->setWordWrap(true);
  return label;
}

}  // namespace orestat
