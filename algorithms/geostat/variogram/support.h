#pragma once

#include "geostat/variogram/model.h"

// Averages of a model over rectangles, by fine quadrature. The nugget counts in full.
namespace orestat {

/// Gamma-bar(V, V): the dispersion variance of points within the rectangle.
double meanGammaWithin(const VariogramModel& model, double width, double height);

/// Of giving a rectangle centred on the origin the plain mean of samples at these points.
double extensionVariance(const VariogramModel& model, double width, double height,
                         const std::vector<Point>& samples);

}  // namespace orestat
