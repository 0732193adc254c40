#pragma once

#include "geostat/variogram/experimental.h"
#include "geostat/variogram/model.h"

namespace orestat {

/// One lag of one direction, as the fit sees it.
struct FitPoint {
  Point step;
  double gamma = 0;
  double weight = 0;
};

struct LagWeighting {
  /// How many lags count, from the first; 0 for all.
  std::size_t lags = 0;
  /// One for each lag from the first; later lags do not count. Empty: pairs / distance^2.
  std::vector<double> weights{};
};

/// The lags that have weight. One without a direction is laid along +y.
std::vector<FitPoint> fitPoints(const ExperimentalVariogram& variogram,
                                const LagWeighting& weighting = {});

enum class FitMethod { kLeastSquares, kLeastAbsolute };

struct FitOptions {
  std::vector<Shape> shapes{Shape::kNugget, Shape::kSpherical};
  /// Gives each structure its own minor range, along one shared azimuth.
  bool anisotropic = false;
  /// Holds the axes here, as two directions cannot show where they lie.
  std::optional<double> axis{};
  FitMethod method = FitMethod::kLeastSquares;

  /// As anisotropic as lags in these directions can show.
  static FitOptions along(const std::vector<double>& azimuths, std::vector<Shape> shapes);
};

struct Fit {
  VariogramModel model;
  /// The weighted mean of the squared, or absolute, deviations.
  double error = 0;
};

/// Sills are never negative. Ranges stay between the first lag and three times the last,
/// since the lags say nothing of ranges beyond those.
Fit fitModel(const std::vector<FitPoint>& points, const FitOptions& options);

/// Six significant figures, and the shortest range first.
VariogramModel rounded(VariogramModel model);
/// The same, with no structure that adds nothing.
VariogramModel neatened(VariogramModel model);

}  // namespace orestat
