#include "ui/axis.h"

#include <algorithm>
#include <cmath>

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
  for (auto i = std::llround(std::ceil(low / step - 1e-6));
       static_cast<double>(i) <= high / step + 1e-6; ++i) {
    values.push_back(roundToDigits(static_cast<double>(i) * step, 13));
  }
  return values;
}

std::string groupedNumber(double value, int digits) {
  std::string text = formatNumber(value, digits);
  if (!std::isfinite(value) || text.find('e') != std::string::npos) return text;
  const std::size_t first = value < 0 ? 1 : 0;
  for (std::size_t at = std::min(text.find('.'), text.size()); at > first + 3; at -= 3) {
    text.insert(at - 3, ",");
  }
  return text;
}

}  // namespace orestat
