#include "geostat/surface/bending.h"

#include <numeric>

#include "geostat/base/minimise.h"

namespace orestat {
namespace {

/// Bends are mostly older than the faults, so fault blocks share this much of them.
constexpr double kSharedAcrossFaults = 0.9;

/// Solves L x = b in place, for a b that is 0 before `first`.
void solveLower(const Matrix& lower, std::vector<double>& values, std::size_t first = 0) {
  for (std::size_t j = first; j < values.size(); ++j) {
    const double known = values[j] /= lower(j, j);
    for (std::size_t i = j + 1; i < values.size(); ++i) values[i] -= lower(i, j) * known;
  }
}

double sumOfSquares(const std::vector<double>& values) {
  return std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
}

double correlationAt(double distance, Bending::Smoothness smoothness) {
  if (smoothness == Bending::kVerySmooth) return std::exp(-square(distance) / 2);
  if (smoothness == Bending::kKinked) {
    const double scaled = std::sqrt(3.0) * distance;
    return (1 + scaled) * std::exp(-scaled);
  }
  const double scaled = std::sqrt(5.0) * distance;
  return (1 + scaled + square(scaled) / 3) * std::exp(-scaled);
}

using Group = std::vector<const Control*>;

/// Halves the controls across their longer side until each group is quick to factor.
void splitInto(Group group, std::vector<Group>& groups) {
  constexpr std::size_t kLargestGroup = 110;
  if (group.size() <= kLargestGroup) {
    groups.push_back(std::move(group));
    return;
  }
  Box bounds;
  for (const Control* control : group) bounds.include(control->at);
  std::ranges::stable_sort(group, {}, [&](const Control* control) {
    return bounds.width() > bounds.height() ? control->at.x : control->at.y;
  });
  const auto middle = group.begin() + std::ssize(group) / 2;
  splitInto({group.begin(), middle}, groups);
  splitInto({middle, group.end()}, groups);
}

std::vector<Group> groupsToFit(std::span<const Control> controls) {
  constexpr std::size_t kMostGroups = 4;
  Group all;
  for (const Control& control : controls) all.push_back(&control);
  std::vector<Group> groups;
  splitInto(std::move(all), groups);
  if (groups.size() <= kMostGroups) return groups;
  std::vector<Group> some;
  for (std::size_t i = 0; i < kMostGroups; ++i)
    some.push_back(groups[(2 * i + 1) * groups.size() / (2 * kMostGroups)]);
  return some;
}

}  // namespace

SurfacePatch::SurfacePatch(std::vector<const Control*> controls, const Bending& bending)
    : controls_(std::move(controls)),
      bending_(bending),
      metric_(bending.shape, bending.range),
      factor_(controls_.size(), controls_.size()) {
  const std::size_t count = controls_.size();
  for (std::size_t j = 0; j < count; ++j) {
    mean_ += controls_[j]->offset / real(count);
    for (std::size_t i = j; i < count; ++i)
      factor_(i, j) = covariance(*controls_[i], *controls_[j]);
    factor_(j, j) =
        factor_(j, j) * (1 + 2e-7) + square(bending.noise) + square(controls_[j]->doubt);
  }
  factor_ = choleskyOf(std::move(factor_));
  for (const Control* control : controls_) weights_.push_back(control->offset - mean_);
  solveLower(factor_, weights_);
  for (std::size_t j = count; j-- > 0;) {
    for (std::size_t i = j + 1; i < count; ++i) weights_[j] -= factor_(i, j) * weights_[i];
    weights_[j] /= factor_(j, j);
  }
}

// Each fault block has a level of its own, and each fault that dies out a throw that varies.
double SurfacePatch::covariance(const Control& a, const Control& b) const {
  const double near = correlationAt(length(metric_(a.at - b.at)), bending_.smoothness);
  const double throws =
      std::inner_product(a.side.turns.begin(), a.side.turns.end(), b.side.turns.begin(), 0.0);
  return square(bending_.height) *
         ((a.side.block == b.side.block ? near + 1 : kSharedAcrossFaults * near) +
          throws * (near + 1));
}

double SurfacePatch::offsetAt(const Control& place) const {
  double offset = mean_;
  for (std::size_t i = 0; i < controls_.size(); ++i)
    offset += weights_[i] * covariance(*controls_[i], place);
  return offset;
}

double SurfacePatch::logLikelihood() const {
  double sum = 0;
  for (std::size_t i = 0; i < controls_.size(); ++i)
    sum -= std::log(factor_(i, i)) + weights_[i] * (controls_[i]->offset - mean_) / 2;
  return sum;
}

// Dubrule (1983): both follow from one diagonal entry of the covariances' inverse.
SurfacePatch::Miss SurfacePatch::leaveOut(std::size_t index) const {
  std::vector<double> column(controls_.size(), 0.0);
  column[index] = 1;
  solveLower(factor_, column, index);
  const double precision = sumOfSquares(column);
  return {weights_[index] / precision, 1 / std::sqrt(precision)};
}

double SurfacePatch::doubtOfRise(const Control& from, const Control& to) const {
  std::vector<double> column;
  for (const Control* control : controls_)
    column.push_back(covariance(*control, to) - covariance(*control, from));
  solveLower(factor_, column);
  const double prior = covariance(to, to) + covariance(from, from) - 2 * covariance(from, to);
  return std::sqrt(std::max(0.0, prior - sumOfSquares(column)));
}

void SurfacePatch::shrink() { factor_ = Matrix(0, 0); }

Bending fitBending(std::span<const Control> controls, double spacing, const Monitor& monitor) {
  /// Holes that repeat one profile exactly must not make the folds endless and the surveys perfect.
  constexpr double kLongest = 2.7;
  constexpr double kLeastNoise = 0.002;
  const std::vector<Group> groups = groupsToFit(controls);
  double variance = square(1e-3 * spacing);
  for (const Control& control : controls)
    variance += square(control.offset) / real(controls.size());
  // The logarithms of the height, the noise and the range across the folds, then the elongation
  // as a vector at twice the folds' azimuth.
  const auto bendingOf = [&](const std::vector<double>& p, Bending::Smoothness smoothness) {
    const double elongation = std::exp(std::min(std::hypot(p[3], p[4]), kLongest));
    return Bending{std::sqrt(variance) * std::exp(p[0]),
                   spacing * (kLeastNoise + std::exp(p[1])),
                   spacing * (0.6 + std::exp(p[2])) * elongation,
                   {1 / elongation, std::atan2(p[4], p[3]) / 2 / kRadiansPerDegree},
                   smoothness};
  };
  const auto costOf = [&](Bending::Smoothness smoothness) {
    return [&, smoothness](const std::vector<double>& p) {
      monitor.stopIfCancelled();
      // Wide priors, which matter only where the holes say little.
      double cost = (square(p[0] / 1.5) + square((p[1] + 4) / 3) + square((p[2] - 0.7) / 1.2) +
                     square(p[3] / 1.2) + square(p[4] / 1.2)) /
                    2;
      for (const Group& group : groups)
        cost -= SurfacePatch(group, bendingOf(p, smoothness)).logLikelihood();
      return cost;
    };
  };
  Minimum best;
  for (const double range : {-0.5, 1.0}) {
    for (const Point axis : {Point{0, 0}, {1.2, 0}, {-1.2, 0}, {0, 1.2}, {0, -1.2}}) {
      const std::vector<double> start{0, -3.5, range, axis.x, axis.y};
      if (const double cost = costOf(Bending::kSmooth)(start); cost < best.value)
        best = {start, cost};
    }
  }
  const Minimum smooth = best = minimise(costOf(Bending::kSmooth), best.at, 0.8, 110);
  Bending::Smoothness chosen = Bending::kSmooth;
  for (const Bending::Smoothness other : {Bending::kKinked, Bending::kVerySmooth}) {
    std::vector<double> start = smooth.at;
    start[2] += other == Bending::kKinked ? 0.5 : -0.7;
    const Minimum found = minimise(costOf(other), start, 0.4, 45);
    // The middle one is the safest, so another must be clearly likelier.
    if (found.value > std::min(best.value, smooth.value - 1)) continue;
    best = found;
    chosen = other;
  }
  return bendingOf(best.at, chosen);
}

}  // namespace orestat
