#pragma once

#include <vector>

#include "geostat/samples/samples.h"

namespace orestat {

/// Whether pairs of normal scores behave as Gaussian ones do. If they do, the Cressie-Hawkins
/// variogram, which assumes it, equals the classical one at every distance.
struct BivariateCheck {
  struct Lag {
    double distance;
    /// The square root of the robust variogram over the classical one.
    double ratio;
    std::size_t pairs;
  };

  /// Warns if the pairs are clearly not Gaussian.
  BivariateCheck(const Samples& scores, Monitor& monitor);
  [[nodiscard]] bool holds() const { return departure < 0.1; }

  /// Only those with enough pairs to tell.
  std::vector<Lag> lags;
  /// The ratios' mean distance from 1.
  double departure = 0;
};

}  // namespace orestat
