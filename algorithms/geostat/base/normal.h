#pragma once

namespace orestat {

double normalDensity(double y);
double normalCdf(double y);
/// Infinite at 0 and 1.
double normalQuantile(double probability);

}  // namespace orestat
