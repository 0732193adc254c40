#pragma once

#include <QVariantMap>

class QLineEdit;
class QgsMapCanvas;

namespace orestat {

/// Lets the user click the two ends of a vertical section, and writes its plane into `plane`, whose
/// dialog steps aside meanwhile. `dialog` holds the values of `projecttosection`. A right click or
/// Escape gives up.
void drawSection(QgsMapCanvas& canvas, const QVariantMap& dialog, QLineEdit& plane);

}  // namespace orestat
