#pragma once

class QgsVectorLayer;

namespace orestat {

/// Labels each proposed hole with its rank. Those that do not pay are grey.
void styleRankedHoles(QgsVectorLayer& layer);

}  // namespace orestat
