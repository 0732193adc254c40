#pragma once

#include <array>
#include <string>

namespace orestat {

/// Density is always in tonnes for each cubic metre, and ore in metric tonnes.
struct Units {
  enum class Grade { kPercent, kGramsPerTonne, kPartsPerMillion };
  enum class Metal { kTonnes, kKilograms, kTroyOunces };

  Grade grade = Grade::kPercent;
  Metal metal = Metal::kTonnes;
  /// Of coordinates and thickness alike.
  double metresPerUnit = 1;
  /// The ground under a unit of the map's area, where a projection stretches it.
  double groundArea = 1;

  /// `area` is as measured on the map.
  [[nodiscard]] double tonnes(double area, double thickness, double density) const {
    return area * groundArea * thickness * density * metresPerUnit * metresPerUnit * metresPerUnit;
  }
  /// What tonnes x grade is multiplied by.
  [[nodiscard]] double metalFactor() const {
    constexpr std::array kGramsIn{1e6, 1e3, 31.1034768};
    return (grade == Grade::kPercent ? 1e4 : 1) / kGramsIn[static_cast<std::size_t>(metal)];
  }
  [[nodiscard]] std::string gradeSymbol() const {
    return std::array{"%", "g/t", "ppm"}[static_cast<std::size_t>(grade)];
  }
  [[nodiscard]] std::string metalSymbol() const {
    return std::array{"t", "kg", "oz"}[static_cast<std::size_t>(metal)];
  }
};

}  // namespace orestat
