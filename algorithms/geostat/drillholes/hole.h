#pragma once

#include <span>
#include <string>

#include "geostat/drillholes/trace.h"

namespace orestat {

/// Depths closer than this meet; exports in single precision differ by less.
inline constexpr double kTouching = 1e-4;

/// A length of core: a row of the assays or of the lithology, or a part of one.
struct Interval {
  double from = 0;
  double to = 0;
  /// kNoValue where one was not assayed.
  std::vector<double> grades{};
  /// As measured; kNoValue where it was not.
  double density = kNoValue;
  std::string domain{};
  /// What a unit of its length weighs in a mean: its density, the mean density where it has none,
  /// or 1 in a database without densities.
  double weight = 1;

  [[nodiscard]] bool isAssayed() const {
    return std::ranges::any_of(grades, [](double grade) { return !std::isnan(grade); });
  }
  [[nodiscard]] double length() const { return to - from; }
  [[nodiscard]] double lengthWithin(double start, double end) const {
    return std::max(0.0, std::min(to, end) - std::max(from, start));
  }
  /// Grade x length x weight; 0 where the grade was not assayed or a depth is missing.
  [[nodiscard]] double metal(std::size_t grade) const {
    const double product = grades[grade] * std::abs(length()) * weight;
    return std::isnan(product) ? 0 : product;
  }
};

/// Those of the intervals, which are in order, that reach between the two depths.
inline std::span<const Interval> intervalsWithin(std::span<const Interval> all, double from,
                                                 double to) {
  const auto first = std::ranges::upper_bound(all, from, {}, &Interval::to);
  return {first, std::ranges::lower_bound(first, all.end(), to, {}, &Interval::from)};
}

struct Hole {
  std::string name;
  Trace trace;
  /// In order, and never overlapping. They are split wherever the lithology changes.
  std::vector<Interval> intervals;
  /// From the first row of the assays to the last; both 0 if there is none.
  double assaysFrom = 0;
  double assaysTo = 0;
  /// The deepest that any of the tables shows it to go.
  double depth = 0;
  /// Of the assayed samples, before the lithology split them.
  std::vector<double> sampleLengths{};
};

/// A fault in the tables, or a hole that gave no plain result.
struct Problem {
  /// A fixed English word or two, for filters and scripts.
  std::string kind;
  std::string hole;
  double from;
  double to;
  /// What was done about it.
  std::string action;
};

}  // namespace orestat
