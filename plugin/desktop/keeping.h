#pragma once

#include <QString>

class QWidget;
class QgsMapLayer;

// QGIS deletes temporary layers when it closes, and its own export drops a result's band names, its
// record and a deposit model's realisations.
namespace orestat {

/// Whether OreStat made the layer, and it is in memory or in Processing's temporary folder.
bool isTemporaryResult(const QgsMapLayer& layer);

/// Saves each of the project's temporary results in the folder, under a name that no file has, and
/// makes its layer read that file. Throws an Error at the first that cannot be saved.
/// Returns how many there were.
std::size_t keepResults(const QString& folder);
/// Asks for the folder, and says what went wrong.
void askToKeepResults(QWidget& parent);

}  // namespace orestat
