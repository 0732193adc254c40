#include "geostat/variogram/model.h"

#include <array>

#include "geostat/base/error.h"
#include "geostat/base/matrix.h"

namespace orestat {

std::size_t Structure::variables() const {
  std::size_t count = 1;
  while (count * (count + 1) / 2 < sills.size()) ++count;
  return count;
}

double Structure::sill(std::size_t a, std::size_t b) const {
  const std::size_t row = std::min(a, b);
  const std::size_t column = std::max(a, b);
  return row == 0 ? sills[column] : sills[row * variables() - row * (row + 1) / 2 + column];
}

double Structure::unitGamma(double h) const {
  if (h == 0) return 0;
  switch (shape) {
    case Shape::kNugget: return 1;
    case Shape::kSpherical: return h < 1 ? h * (1.5 - 0.5 * h * h) : 1;
    case Shape::kExponential: return -std::expm1(-3 * h);
    case Shape::kGaussian: return -std::expm1(-3 * h * h);
    case Shape::kHole: return 1 - std::sin(kPi * h) / (kPi * h);
    case Shape::kLinear: return h;
    case Shape::kPower: return std::pow(h, exponent);
    case Shape::kDeWijs: return std::log1p(h);
  }
  return kNoValue;
}

double VariogramModel::gamma(Point step, std::size_t a, std::size_t b) const {
  double sum = 0;
  for (const Structure& part : structures) {
    sum += part.sill(a, b) * part.unitGamma(length(part.metric()(step)));
  }
  return sum;
}

bool VariogramModel::hasSill() const {
  return std::ranges::all_of(structures, orestat::hasSill, &Structure::shape);
}

double VariogramModel::sill(std::size_t variable) const {
  double sum = 0;
  for (const Structure& part : structures) {
    if (orestat::hasSill(part.shape)) sum += part.sill(variable, variable);
  }
  return sum;
}

double VariogramModel::nugget() const {
  double sum = 0;
  for (const Structure& part : structures) {
    if (part.shape == Shape::kNugget) sum += part.sill();
  }
  return sum;
}

bool VariogramModel::isFlat() const {
  return std::ranges::all_of(structures, [](const Structure& part) { return part.sill() == 0; });
}

double VariogramModel::range() const {
  double longest = 0;
  for (const Structure& part : structures) {
    if (part.shape != Shape::kNugget && orestat::hasSill(part.shape) && part.sill() > 0) {
      longest = std::max(longest, part.range);
    }
  }
  return longest;
}

Anisotropy VariogramModel::anisotropy() const {
  Anisotropy chosen;
  double largest = 0;
  for (const Structure& part : structures) {
    const double size = orestat::hasSill(part.shape) || range() == 0
                            ? part.sill()
                            : part.sill() * part.unitGamma(range() / part.range);
    if (part.shape == Shape::kNugget || size <= largest) continue;
    largest = size;
    chosen = part.anisotropy();
  }
  return chosen;
}

VariogramModel VariogramModel::scaled(double factor) const {
  VariogramModel model = *this;
  for (Structure& part : model.structures) {
    for (double& sill : part.sills) sill *= factor;
  }
  return model;
}

void VariogramModel::requireSill(const std::string& method) const {
  for (const Structure& part : structures) {
    if (orestat::hasSill(part.shape)) continue;
    throw Error(
        i18n("%1 needs a model with a sill, and '%2' has none. Use spherical, exponential "
             "or gaussian structures, or ordinary kriging.",
             method, nameOf(part.shape)));
  }
}

std::string nameOf(Shape shape) {
  static constexpr std::array kNames{"nugget", "spherical", "exponential", "gaussian",
                                     "hole",   "linear",    "power",       "dewijs"};
  return kNames[static_cast<std::size_t>(shape)];
}

bool isValidSillMatrix(const Structure& structure) {
  const std::size_t size = structure.variables();
  Matrix correlations(size, size);
  for (std::size_t a = 0; a < size; ++a) {
    if (structure.sill(a, a) < 0) return false;
    for (std::size_t b = 0; b < size; ++b) {
      const double scale = std::sqrt(structure.sill(a, a)) * std::sqrt(structure.sill(b, b));
      if (!(scale > 0) && structure.sill(a, b) != 0) return false;
      correlations(a, b) = scale > 0 ? structure.sill(a, b) / scale : 0;
    }
  }
  return smallestEigenvalue(correlations) > -1e-9;
}

}  // namespace orestat
