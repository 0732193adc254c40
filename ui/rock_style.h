#pragma once

#include <string>
#include <vector>

class QgsMapLayer;

namespace orestat {

/// Gives each rock its own colour and its name in the legend, by the band or column "rock". A
/// raster's `bands` name its rocks. Returns false, and changes nothing, if the layer has no rocks.
bool colourByRock(QgsMapLayer& layer, const std::vector<std::string>& bands);

/// Whether a band or column of a result comes after that of its likeliest rock.
bool followsRock(const QgsMapLayer& layer, const std::string& band);

}  // namespace orestat
