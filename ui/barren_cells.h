#pragma once

class QgsRasterLayer;

namespace orestat {

/// Keeps the raster's colour ramp, but draws no cell whose band `thickness` (from 1) is under
/// `least`. QGIS cannot hide one band by another, and saves the ramp alone, so a style that it
/// reads again needs this again. It does nothing to a layer that is coloured in another way.
void blankThinCells(QgsRasterLayer& layer, int thickness, double least);
/// Whether the layer has a plain colour ramp, which blankThinCells would change.
bool drawsThinCells(const QgsRasterLayer& layer);

}  // namespace orestat
