#pragma once

#include <functional>

#include "geostat/base/monitor.h"
#include "geostat/geometry/polygon.h"

namespace orestat {

/// The part of a box in which a function is above 0, by marching squares whose side is `step`, or
/// larger if there would be very many. Where the function has no value it counts as below.
Polygon regionAboveZero(const std::function<double(Point)>& function, const Box& box, double step,
                        const Monitor& monitor);

}  // namespace orestat
