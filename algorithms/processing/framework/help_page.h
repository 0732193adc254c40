#pragma once

#include <QString>
#include <QUrl>

namespace orestat {

/// The address of a page of the manual that ships in the plugin's `folder`.
inline QUrl manualPage(const QString& folder, const QString& page) {
  return QUrl::fromLocalFile(folder + "/manual/" + page + ".html");
}

/// Each algorithm has a file of its own, since systems drop the #part of a local address.
inline QString helpPage(const QString& folder, const QString& algorithm) {
  return manualPage(folder, "docs/algorithms/" + algorithm).toString(QUrl::FullyEncoded);
}

}  // namespace orestat
