#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

namespace orestat {

/// "No value". It spreads through arithmetic, so it can never pass for a grade.
inline constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr double kPi = 3.14159265358979323846;
inline constexpr double kRadiansPerDegree = kPi / 180;

constexpr double square(double value) { return value * value; }

/// A count as a real number.
template <typename Count>
constexpr double real(Count count) {
  return static_cast<double>(count);
}

/// Linear between the entries of a table whose `from` rises, and flat beyond its ends.
inline double interpolate(std::span<const double> from, std::span<const double> to, double value) {
  if (std::isnan(value)) return value;
  const auto above = static_cast<std::size_t>(std::ranges::upper_bound(from, value) - from.begin());
  if (above == 0) return to.front();
  if (above == from.size()) return to.back();
  const double along = (value - from[above - 1]) / (from[above] - from[above - 1]);
  return to[above - 1] + along * (to[above] - to[above - 1]);
}

/// Whether a grade is ore. One that equals the cutoff is not, even after a raster has rounded it
/// to single precision.
inline bool isAbove(double grade, double cutoff) {
  return grade > cutoff && grade != static_cast<float>(cutoff);
}

}  // namespace orestat
