#include "ui/axis.h"

#include <algorithm>
#include <cmath>

#include "geostat/base/normal.h"
#include "geostat/base/numbers.h"
#include "geostat/base/text.h"

namespace orestat {

Axis Axis::exactly(double low, double high, double start, double end, double ticks) {
  if (!(low <= high)) low = high = 0;
  const double size = std::max(std::abs(low), std::abs(high));
  if (high - low <= size * 1e-9) {
    const double margin = size > 0 ? size / 10 : 1;
    low -= size > 0 ? margin : 0;
    high += margin;
  }
  return {low, high, roundStep((high - low) / ticks), start, end};
}

Axis Axis::around(double low, double high, double start, double end) {
  Axis axis = exactly(low, high, start, end, 3.5);
  axis.low = std::floor(axis.low / axis.step + 1e-9) * axis.step;
  axis.high = std::ceil(axis.high / axis.step - 1e-9) * axis.step;
  return axis;
}

std::vector<double> Axis::ticks() const {
  std::vector<double> values;
  if (scale == kNormalScores) {
    for (const double share : {0.001, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 0.999})
      values.push_back(normalQuantile(share));
  } else if (scale == kLogarithms) {
    // Less than a decade is nearly even, and takes plain round steps.
    const Axis plain = exactly(std::pow(10.0, low), std::pow(10.0, high), 0, 1, 3.5);
    for (const double number : high - low < 1 ? plain.ticks() : std::vector<double>())
      values.push_back(std::log10(number));
    for (auto decade = std::llround(std::floor(low)); high - low >= 1 && real(decade) <= high;
         ++decade) {
      values.push_back(real(decade));
      if (high - low < 2.5)
        values.insert(values.end(), {real(decade) + std::log10(2), real(decade) + std::log10(5)});
    }
  }
  std::erase_if(values, [&](double value) { return value < low - 1e-9 || value > high + 1e-9; });
  if (scale != kPlain) return values;
  for (auto i = std::llround(std::ceil(low / step - 1e-6));
       static_cast<double>(i) <= high / step + 1e-6; ++i) {
    values.push_back(roundToDigits(static_cast<double>(i) * step, 13));
  }
  return values;
}

std::string Axis::label(double tick) const {
  return scale == kPlain
             ? groupedNumber(tick, 12)
             : groupedNumber(scale == kLogarithms ? std::pow(10.0, tick) : 100 * normalCdf(tick));
}

}  // namespace orestat
