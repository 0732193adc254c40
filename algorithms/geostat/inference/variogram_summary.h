#pragma once

#include <vector>

#include "geostat/inference/variable_draws.h"

namespace orestat {

/// What the draws of a variogram of scores agree on, and how far they differ. Every variogram in it
/// is scaled so that the samples' scores would have a variance of 1, as normal scores do.
struct VariogramSummary {
  struct Span {
    double low = 0;
    double high = 0;
  };

  /// The draws hold parameters. `places` are the samples'.
  VariogramSummary(const VariableDraws& draws, const std::vector<Point>& places);

  /// The mean of the draws, along the major axis.
  [[nodiscard]] double gammaAt(double distance) const;

  /// The spans and the anisotropy, in sentences.
  [[nodiscard]] std::string describe() const;

  /// A circle, unless the draws clearly exclude one.
  Anisotropy anisotropy;
  /// At the mean of the parameters, with that anisotropy and a sill of 1.
  VariogramModel central;
  /// Eight in ten draws lie within these. The nugget is a share of the samples' variance, and the
  /// range is where the variogram reaches 95% of that variance along the major axis.
  Span nugget;
  Span range;

 private:
  /// Made isotropic, with their ranges along the summary's major axis.
  std::vector<VariogramModel> draws_;
};

/// The variance that a model expects among samples at these places, of which there are at least
/// two.
double dispersionAmong(const VariogramModel& model, const std::vector<Point>& places);

}  // namespace orestat
