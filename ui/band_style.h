#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "ui/colours.h"

class QgsMapLayer;

// Colours for the bands of a raster, and for the columns of a layer.
namespace orestat {

/// A raster's bands, or the columns of numbers that a layer's estimate brought. Empty for a layer
/// that is no result of OreStat's.
std::vector<std::string> bandsOfResult(const QgsMapLayer& layer);

/// Colours the layer by one band or column; by a raster's first band if the name is empty.
void colourBy(QgsMapLayer& layer, const std::string& band);
/// The QML of polygons that are coloured by a column with such values. If each has a thickness,
/// the barren ones are blank.
std::string styleOfColumn(const std::string& column, std::vector<double> values,
                          const std::vector<double>& thicknesses = {});
/// Gives a result a named style for each band, which QGIS keeps in the project. The first is shown.
void addBandStyles(QgsMapLayer& layer);
/// A result's barren ground is blank. A raster loses that whenever QGIS reads its style again.
void blankBarrenCells(QgsMapLayer& layer);
/// Switches to the band's named style, which is made if the layer lacks it.
void showBand(QgsMapLayer& layer, const std::string& band);

/// The band or column that the layer is now coloured by; empty if it is coloured in another way.
std::string shownBand(const QgsMapLayer& layer);
/// The colour that the layer now gives to a value, the user's own changes included.
using Palette = std::function<std::optional<Colour>(double)>;
Palette paletteOf(const QgsMapLayer& layer);

}  // namespace orestat
