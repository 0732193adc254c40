#pragma once

#include <QString>

class QgisInterface;
class QMenu;

namespace orestat {

/// Adds the submenu that loads each of the bundled data sets. `folder` is the plugin's.
void addSampleDataMenu(QMenu& parent, const QString& folder, QgisInterface& desktop);

}  // namespace orestat
