#pragma once

#include <array>
#include <span>
#include <vector>

#include "geostat/variogram/model.h"

namespace orestat {

/// Whoever draws trend lines expects grades to continue along them. Until the samples say
/// otherwise, the range across the lines is this share of that along them.
inline constexpr double kRatioAlongLines = 0.4;

/// A variogram of scores, with a sill of 1: a nugget, a spherical and an exponential structure of
/// one range, and a Gaussian one with a range of its own for a smooth trend. All share one
/// anisotropy. Each parameter may be any real number, which suits a random walk.
struct VariogramParameters {
  enum Index {
    /// The logit of the nugget's share of what the trend leaves.
    kNugget,
    /// The logarithm of the geometric mean of the two ranges, in units of the deposit's size.
    kRange,
    /// ln(major / minor) times the cosine and the sine of twice the azimuth.
    kStretchCosine,
    kStretchSine,
    /// The logit of the spherical structure's share beside the exponential one.
    kSphericalShare,
    /// The logit of the trend's share of the sill.
    kTrend,
    kTrendRange,
    kCount
  };
  std::array<double, kCount> values{};

  /// The means and standard deviations of the independent normal priors.
  static const VariogramParameters& priorMean();
  static const VariogramParameters& priorDeviation();
  /// The prior is centred on the `expected` anisotropy.
  [[nodiscard]] double logPrior(Anisotropy expected = {}) const;

  [[nodiscard]] Anisotropy anisotropy() const;
  /// `size` is from depositSize().
  [[nodiscard]] VariogramModel model(double size) const;

  double& operator[](std::size_t index) { return values[index]; }
  double operator[](std::size_t index) const { return values[index]; }
};

/// The side of the square over which evenly spread samples would scatter as these do.
double depositSize(const std::vector<Point>& places);

/// The mean of draws of the parameters, and their covariance.
struct ParameterMoments {
  explicit ParameterMoments(std::span<const VariogramParameters> draws);

  VariogramParameters mean;
  std::array<VariogramParameters, VariogramParameters::kCount> covariance{};
};

}  // namespace orestat
