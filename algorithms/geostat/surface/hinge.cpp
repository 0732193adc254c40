#include "geostat/surface/hinge.h"

#include <array>
#include <numeric>

#include "geostat/base/minimise.h"

namespace orestat {
namespace {

using Column = std::vector<double>;

double productOf(const Column& a, const Column& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// What is left of a column once its parts along some orthogonal ones are taken out.
Column without(Column column, std::span<const Column> others) {
  for (const Column& other : others) {
    const double part = productOf(column, other) / std::max(productOf(other, other), 1e-12);
    for (std::size_t i = 0; i < column.size(); ++i) column[i] -= part * other[i];
  }
  return column;
}

}  // namespace

std::optional<Hinge> findHinge(std::span<const Control> controls, double spacing) {
  constexpr std::size_t kFewest = 16;
  constexpr std::size_t kEnough = 400;
  constexpr double kMostLeft = 0.2;
  if (controls.size() < kFewest) return std::nullopt;
  std::vector<Point> places;
  std::array<Column, 3> plane;
  Column offsets;
  Box bounds;
  for (std::size_t i = 0; i < controls.size(); i += controls.size() / kEnough + 1) {
    bounds.include(places.emplace_back(controls[i].at));
    plane[0].push_back(1);
    plane[1].push_back(controls[i].at.x - controls[0].at.x);
    plane[2].push_back(controls[i].at.y - controls[0].at.y);
    offsets.push_back(controls[i].offset);
  }
  for (const std::size_t k : {1, 2}) plane[k] = without(plane[k], std::span(plane).first(k));
  offsets = without(offsets, plane);

  // The azimuth in radians, the position in spacings from the middle, and the radius's logarithm.
  const auto hingeOf = [&](const std::vector<double>& p) {
    const double azimuth = p[0] / kRadiansPerDegree;
    return Hinge{azimuth, dot(bounds.centre(), heading(azimuth)) + p[1] * spacing,
                 std::min(spacing * (0.05 + std::exp(p[2])), 3 * bounds.diagonal())};
  };
  const auto shareLeft = [&](const std::vector<double>& p) {
    const Hinge hinge = hingeOf(p);
    Column shape;
    for (const Point place : places) shape.push_back(hinge.shapeAt(place));
    shape = without(std::move(shape), plane);
    return 1 -
           square(productOf(shape, offsets)) /
               (productOf(offsets, offsets) * (productOf(shape, shape) + square(1e-3 * spacing)));
  };
  Minimum best;
  for (int degrees = 0; degrees < 180; degrees += 10) {
    for (int step = -3; step <= 3; ++step) {
      const std::vector<double> start{degrees * kRadiansPerDegree,
                                      step * bounds.diagonal() / spacing / 10, 0};
      if (const double left = shareLeft(start); left < best.value) best = {start, left};
    }
  }
  if (!(best.value < 3 * kMostLeft)) return std::nullopt;
  for (const double step : {0.3, 0.1}) best = minimise(shareLeft, best.at, step, 150);
  const Hinge hinge = hingeOf(best.at);
  // A limb needs holes of its own, or one hole at the edge would make a fold.
  const std::size_t beyond = std::ranges::count_if(
      places, [&](Point place) { return dot(place, heading(hinge.azimuth)) > hinge.position; });
  if (best.value > kMostLeft || std::min(beyond, places.size() - beyond) < 4) return std::nullopt;
  return hinge;
}

}  // namespace orestat
