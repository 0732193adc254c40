#include "geostat/fitting/residuals.h"

#include "geostat/base/matrix.h"
#include "geostat/samples/unassayed.h"

namespace orestat {
namespace {

/// A barren hole has no grade, so it must not bend the grades' drift. A row of zeros has no say.
Matrix withoutBarrenRows(Matrix design, const Samples& samples) {
  for (std::size_t i = 0; i < samples.size(); ++i) {
    for (std::size_t k = 0; k < design.columns && !hasGrade(samples[i]); ++k) design(i, k) = 0;
  }
  return design;
}

}  // namespace

Samples driftResiduals(const KrigingSetup& setup) {
  Samples samples = *setup.samples;
  const std::size_t terms = polynomialTermsOf(setup.trend);
  const Point centre = boundsOf(samples).centre();
  Matrix design(samples.size(), 1 + terms + setup.drift.size());
  for (std::size_t i = 0; i < samples.size(); ++i) {
    design(i, 0) = 1;
    const auto polynomial = polynomialAt(samples[i].at - centre);
    for (std::size_t k = 0; k < terms; ++k) design(i, 1 + k) = polynomial[k];
    for (std::size_t k = 0; k < setup.drift.size(); ++k) {
      design(i, 1 + terms + k) = setup.drift[k][i] - setup.drift[k][0];
    }
  }
  auto coefficients = leastSquares(withoutBarrenRows(design, samples), valuesOf(samples));
  if (!coefficients) coefficients = leastSquares(design, valuesOf(samples));
  if (!coefficients) {
    throw Error(
        i18n("The samples cannot support the drift: they are too few, lie on a line, or a drift "
             "raster is constant or repeats another. Choose a simpler DRIFT."));
  }
  double largest = 0;
  for (const Sample& sample : samples) largest = std::max(largest, std::abs(sample.value));
  for (std::size_t i = 0; i < samples.size(); ++i) {
    double& value = samples[i].value;
    for (std::size_t k = 0; k < design.columns; ++k) value -= (*coefficients)[k] * design(i, k);
    if (std::abs(value) < 1e-11 * largest) value = 0;  // round-off has no variogram
  }
  return samples;
}

}  // namespace orestat
