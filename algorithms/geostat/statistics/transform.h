#pragma once

#include "geostat/gaussian/normal_scores.h"

namespace orestat {

/// A transform of grades, with its inverse.
struct Transform {
  enum class Method { kLogarithm, kSquareRoot, kArccosine, kArcsine, kNormalScore };

  Method method = Method::kLogarithm;
  /// Added before a logarithm or a square root.
  double shift = 0;
  /// The power of ten that divides the grade before an arcsine or an arccosine.
  double scale = 1;
  ScoreTable table{};

  /// Without `shift`, the logarithm's is fitted for zero skewness.
  static Transform fittedTo(std::span<const Sample> samples, Method method,
                            std::optional<double> shift = {});
  /// The one whose result is nearest to normal in skewness and kurtosis; normal scores if no
  /// formula comes near; nothing if the grades already are.
  static std::optional<Method> recommendedFor(std::span<const Sample> samples);

  [[nodiscard]] double forward(double grade) const;
  [[nodiscard]] double backward(double value) const;

  /// Users store this text, so each release must read all that earlier ones wrote.
  [[nodiscard]] std::string print() const;
  static Transform parse(std::string_view text);
};

/// The fixed English name that files and results hold.
std::string nameOf(Transform::Method method);

}  // namespace orestat
