#pragma once

class QgsVectorLayer;

namespace orestat {

/// Colours mineable shapes by their destination, and labels the ore with its name, tonnes and
/// grade.
void styleShapes(QgsVectorLayer& layer);

}  // namespace orestat
