#include "geostat/inference/variogram_parameters.h"

#include <algorithm>
#include <cmath>

namespace orestat {
namespace {

double logistic(double logit) { return 1 / (1 + std::exp(-logit)); }

struct Prior {
  VariogramParameters mean;
  VariogramParameters deviation;
};

const Prior& prior() {
  static const Prior kPrior = [] {
    Prior all;
    const auto set = [&](VariogramParameters::Index index, double mean, double deviation) {
      all.mean[index] = mean;
      all.deviation[index] = deviation;
    };
    set(VariogramParameters::kNugget, -1.2, 1.4);
    set(VariogramParameters::kRange, std::log(1 / 3.0), 0.9);
    set(VariogramParameters::kStretchCosine, 0, 0.6);
    set(VariogramParameters::kStretchSine, 0, 0.6);
    set(VariogramParameters::kSphericalShare, 0, 2);
    set(VariogramParameters::kTrend, -1.5, 1.5);
    set(VariogramParameters::kTrendRange, std::log(0.7), 0.7);
    return all;
  }();
  return kPrior;
}

}  // namespace

const VariogramParameters& VariogramParameters::priorMean() { return prior().mean; }
const VariogramParameters& VariogramParameters::priorDeviation() { return prior().deviation; }

double VariogramParameters::logPrior(Anisotropy expected) const {
  VariogramParameters mean = priorMean();
  const Point stretch = -std::log(expected.ratio) * heading(2 * expected.azimuth);
  mean[kStretchCosine] += stretch.y;
  mean[kStretchSine] += stretch.x;
  double sum = 0;
  for (std::size_t i = 0; i < kCount; ++i)
    sum -= square((values[i] - mean[i]) / priorDeviation()[i]) / 2;
  return sum;
}

Anisotropy VariogramParameters::anisotropy() const {
  const Point stretch{values[kStretchCosine], values[kStretchSine]};
  const double azimuth = std::atan2(stretch.y, stretch.x) / 2 / kRadiansPerDegree;
  return {std::exp(-length(stretch)), azimuth < 0 ? azimuth + 180 : azimuth};
}

VariogramModel VariogramParameters::model(double size) const {
  // A wholly smooth field would make close sites singular.
  constexpr double kMostTrend = 0.95;
  const Anisotropy axes = anisotropy();
  const auto structure = [&](Shape shape, double sill, double logRange) {
    const double major = size * std::exp(logRange) / std::sqrt(axes.ratio);
    return Structure{shape, {sill}, major, major * axes.ratio, axes.azimuth};
  };
  const double trend = kMostTrend * logistic(values[kTrend]);
  const double nugget = (1 - trend) * logistic(values[kNugget]);
  const double spherical = (1 - trend - nugget) * logistic(values[kSphericalShare]);
  return {{{Shape::kNugget, {nugget}},
           structure(Shape::kSpherical, spherical, values[kRange]),
           structure(Shape::kExponential, 1 - trend - nugget - spherical, values[kRange]),
           structure(Shape::kGaussian, trend, values[kTrendRange])}};
}

double depositSize(const std::vector<Point>& places) {
  Point centre;
  for (const Point place : places)
    centre = centre + (1 / real(places.size())) * (place - places.front());
  Point squares;
  double product = 0;
  for (const Point place : places) {
    const Point step = place - places.front() - centre;
    squares = squares + Point{square(step.x), square(step.y)};
    product += step.x * step.y;
  }
  // Samples along a line have no area, so a strip counts as no narrower than an eighth of its
  // length.
  const double area = std::max(std::sqrt(std::max(squares.x * squares.y - square(product), 0.0)),
                               (squares.x + squares.y) / 8);
  return area > 0 ? std::sqrt(12 * area / real(places.size())) : 1;
}

ParameterMoments::ParameterMoments(std::span<const VariogramParameters> draws) {
  const double count = real(draws.size());
  for (const VariogramParameters& draw : draws) {
    for (std::size_t i = 0; i < VariogramParameters::kCount; ++i) mean[i] += draw[i] / count;
  }
  for (const VariogramParameters& draw : draws) {
    for (std::size_t i = 0; i < VariogramParameters::kCount; ++i) {
      for (std::size_t j = 0; j < VariogramParameters::kCount; ++j)
        covariance[i][j] += (draw[i] - mean[i]) * (draw[j] - mean[j]) / count;
    }
  }
}

}  // namespace orestat
