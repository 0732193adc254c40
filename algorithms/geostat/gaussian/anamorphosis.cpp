#include "geostat/gaussian/anamorphosis.h"

#include <utility>

#include "geostat/base/normal.h"
#include "geostat/base/roots.h"

namespace orestat {
namespace {

constexpr double kFarthestScore = 9;

double rootOf(std::size_t k) {
  static const std::vector<double> kRoots = [] {
    std::vector<double> roots(1024);
    for (std::size_t i = 0; i < roots.size(); ++i) roots[i] = std::sqrt(real(i));
    return roots;
  }();
  return kRoots.at(k);
}

/// Calls visit(k, H_k(y)) for each k below `count`.
template <typename Visit>
void forEachPolynomial(double y, std::size_t count, Visit visit) {
  double before = 0;
  double current = 1;
  for (std::size_t k = 0; k < count; ++k) {
    visit(k, current);
    before = std::exchange(current, (y * current - rootOf(k) * before) / rootOf(k + 1));
  }
}

}  // namespace

void hermite(double y, std::span<double> values) {
  forEachPolynomial(y, values.size(), [&](std::size_t k, double value) { values[k] = value; });
}

void addStep(double y, double height, std::span<double> series) {
  series[0] += height * normalCdf(-y);
  if (std::isinf(y)) return;
  const double scale = height * normalDensity(y);
  forEachPolynomial(y, series.size() - 1, [&](std::size_t k, double value) {
    series[k + 1] += scale * value / rootOf(k + 1);
  });
}

std::vector<double> stepSeries(const Distribution& grades, std::size_t order,
                               const std::function<double(double)>& transform) {
  std::vector<double> series(order + 1, 0.0);
  double below = 0;
  double last = 0;
  for (const Distribution::Atom& atom : grades.atoms()) {
    const double value = transform(atom.value);
    if (value != last) addStep(normalQuantile(below), value - last, series);
    last = value;
    below += atom.probability;
  }
  return series;
}

Anamorphosis::Anamorphosis(std::vector<double> coefficients, double lowest, double highest)
    : coefficients_(std::move(coefficients)), lowest_(lowest), highest_(highest) {}

Anamorphosis Anamorphosis::of(const Distribution& grades, std::size_t order) {
  return Anamorphosis(stepSeries(grades, order, std::identity()), grades.lowest(),
                      grades.highest());
}

double Anamorphosis::covariance(double correlation) const {
  double sum = 0;
  for (std::size_t k = coefficients_.size() - 1; k > 0; --k)
    sum = (sum + square(coefficients_[k])) * correlation;
  return sum;
}

double Anamorphosis::operator()(double y) const {
  double sum = 0;
  forEachPolynomial(y, coefficients_.size(),
                    [&](std::size_t k, double value) { sum += coefficients_[k] * value; });
  return sum;
}

double Anamorphosis::supportCoefficient(double blockVariance) const {
  if (blockVariance >= variance()) return 1;
  if (blockVariance <= 0) return 0;
  return rootBetween([&](double r) { return covariance(r * r) - blockVariance; }, 0, 1);
}

Anamorphosis Anamorphosis::onBlocks(double r) const {
  Anamorphosis blocks = *this;
  for (std::size_t k = 1; k < coefficients_.size(); ++k)
    blocks.coefficients_[k] *= std::pow(r, real(k));
  return blocks;
}

double Anamorphosis::scoreAt(double cutoff) const {
  if (cutoff >= highest_) return kInfinity;
  if (cutoff < lowest_) return -kInfinity;
  constexpr int kSteps = 360;
  const auto excess = [&](double y) { return (*this)(y)-cutoff; };
  double last = -kFarthestScore;
  bool wasAbove = excess(last) > 0;
  double below = wasAbove ? 0 : 1;
  for (int i = 1; i <= kSteps; ++i) {
    const double y = kFarthestScore * (2.0 * i / kSteps - 1);
    if ((excess(y) > 0) != wasAbove) {
      below += (wasAbove ? 1 : -1) * normalCdf(-rootBetween(excess, last, y));
      wasAbove = !wasAbove;
    }
    last = y;
  }
  return normalQuantile(below < 1e-12 ? 0 : below > 1 - 1e-12 ? 1 : below);
}

std::vector<double> Anamorphosis::metalSeries(double y) const {
  if (y < -kFarthestScore) return coefficients_;
  std::vector<double> series(coefficients_.size(), 0.0);
  if (y > kFarthestScore) return series;
  // High orders reach far into the tail before the density overcomes them.
  const double end = kFarthestScore + 2 * std::sqrt(real(coefficients_.size()));
  forSimpsonNodes(y, end, 1200, [&](double at, double weight) {
    const double metal = weight * normalDensity(at) * (*this)(at);
    forEachPolynomial(at, series.size(),
                      [&](std::size_t k, double value) { series[k] += metal * value; });
  });
  return series;
}

Recovery Anamorphosis::above(double cutoff) const {
  const double y = scoreAt(cutoff);
  const double tonnage = normalCdf(-y);
  return {tonnage, tonnage > 0 ? std::max(metalSeries(y).front(), tonnage * cutoff) : 0};
}

}  // namespace orestat
