#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string>

#include "geostat/base/text.h"

namespace orestat {

/// Density is always in tonnes for each cubic metre, and ore in metric tonnes.
struct Units {
  /// The ounce is the troy ounce, and the ton the short ton.
  enum class Grade { kPercent, kGramsPerTonne, kPartsPerMillion, kPartsPerBillion, kOuncesPerTon };
  enum class Metal { kTonnes, kKilograms, kTroyOunces };

  Grade grade = Grade::kPercent;
  Metal metal = Metal::kTonnes;
  /// Of coordinates and thickness alike.
  double metresPerUnit = 1;
  /// The ground under a unit of the map's area, where a projection stretches it.
  double groundArea = 1;

  /// The unit that a symbol such as "g/t" or "pct" stands for, in any letter case.
  static std::optional<Grade> gradeNamed(std::string_view symbol) {
    constexpr std::array kSpellings{"% pct percent", "g/t gpt", "ppm", "ppb", "oz/ton oz/t opt"};
    for (std::size_t i = 0; i < kSpellings.size(); ++i) {
      if (std::ranges::count(split(kSpellings[i], ' '), lowerCase(symbol)) > 0)
        return static_cast<Grade>(i);
    }
    return std::nullopt;
  }

  /// `area` is as measured on the map.
  [[nodiscard]] double tonnes(double area, double thickness, double density) const {
    return area * groundArea * thickness * density * metresPerUnit * metresPerUnit * metresPerUnit;
  }
  /// What tonnes x grade is multiplied by.
  [[nodiscard]] double metalFactor() const {
    constexpr std::array kGramsIn{1e6, 1e3, 31.1034768};
    constexpr std::array kGramsPerTonne{1e4, 1.0, 1.0, 1e-3, 31.1034768 / 0.90718474};
    return kGramsPerTonne[static_cast<std::size_t>(grade)] /
           kGramsIn[static_cast<std::size_t>(metal)];
  }
  [[nodiscard]] std::string gradeSymbol() const {
    return std::array{"%", "g/t", "ppm", "ppb", "oz/ton"}[static_cast<std::size_t>(grade)];
  }
  /// Empty for a unit that has no usual symbol.
  [[nodiscard]] std::string lengthSymbol() const {
    return metresPerUnit == 1 ? "m" : std::abs(metresPerUnit - 0.3048) < 1e-5 ? "ft" : "";
  }
  [[nodiscard]] std::string metalSymbol() const {
    return std::array{"t", "kg", "oz"}[static_cast<std::size_t>(metal)];
  }
};

}  // namespace orestat
