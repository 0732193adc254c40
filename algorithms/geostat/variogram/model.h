#pragma once

#include <string>
#include <vector>

#include "geostat/geometry/point.h"
#include "geostat/simd/shape.h"

namespace orestat {

/// gamma = sill * f(h / range), with the range following an ellipse.
struct Structure {
  Shape shape = Shape::kNugget;
  /// The upper triangle of the sill matrix, row by row: one number for one variable.
  std::vector<double> sills{0.0};
  /// The practical range along the azimuth, and across it.
  double range = 1;
  double minor = 1;
  double azimuth = 0;
  /// Of the power model.
  double exponent = 1;

  friend bool operator==(const Structure&, const Structure&) = default;

  [[nodiscard]] std::size_t variables() const;
  [[nodiscard]] double sill(std::size_t a = 0, std::size_t b = 0) const;
  [[nodiscard]] Anisotropy anisotropy() const { return {minor / range, azimuth}; }
  [[nodiscard]] Metric metric() const { return Metric(anisotropy(), range); }
  /// f, at a distance in ranges.
  [[nodiscard]] double unitGamma(double h) const;
};

struct VariogramModel {
  std::vector<Structure> structures;

  friend bool operator==(const VariogramModel&, const VariogramModel&) = default;

  [[nodiscard]] std::size_t variables() const { return structures.front().variables(); }
  [[nodiscard]] double gamma(Point step, std::size_t a = 0, std::size_t b = 0) const;
  [[nodiscard]] bool hasSill() const;
  /// The sum over the structures that have a sill.
  [[nodiscard]] double sill(std::size_t variable = 0) const;
  [[nodiscard]] double nugget() const;
  /// No variation at all.
  [[nodiscard]] bool isFlat() const;
  /// The longest range of a structure with a sill; 0 if there is none.
  [[nodiscard]] double range() const;
  /// That of the structure that adds most variance, the nugget aside.
  [[nodiscard]] Anisotropy anisotropy() const;
  [[nodiscard]] VariogramModel scaled(double factor) const;
  /// With a sill of 1, unless it is flat.
  [[nodiscard]] VariogramModel standardised() const {
    return isFlat() ? *this : scaled(1 / sill());
  }
  /// For methods that need a covariance. Throws an Error that names the method and structure.
  void requireSill(const std::string& method) const;
};

std::string nameOf(Shape shape);
/// Whether the symmetric matrix with this upper triangle is positive semi-definite.
bool isValidSillMatrix(const Structure& structure);

}  // namespace orestat
