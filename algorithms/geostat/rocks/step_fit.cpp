#include "geostat/rocks/step_fit.h"

#include <algorithm>
#include <cmath>

#include "geostat/base/normal.h"

namespace orestat {
namespace {

/// The inverse of the first `size` rows and columns of a lower triangle.
Matrix inverseOfTriangle(const Matrix& lower, std::size_t size) {
  Matrix inverse(size, size);
  for (std::size_t j = 0; j < size; ++j) {
    for (std::size_t i = j; i < size; ++i) {
      double sum = i == j ? 1 : 0;
      for (std::size_t k = j; k < i; ++k) sum -= lower(i, k) * inverse(k, j);
      inverse(i, j) = sum / lower(i, i);
    }
  }
  return inverse;
}

/// The Cholesky factor of the columns' products in one lane.
Matrix factoredProducts(const std::vector<std::vector<Floats>>& columns, std::size_t lane) {
  Matrix products(columns.size(), columns.size());
  for (std::size_t i = 0; i < columns.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      for (std::size_t step = 0; step < columns[i].size(); ++step)
        products(i, j) += real(columns[i][step][lane]) * columns[j][step][lane];
    }
  }
  return choleskyOf(std::move(products));
}

/// `columns` are whitened: one for each class, then the values. `classes` follow the path.
GradeSteps stepsFrom(const std::vector<std::vector<Floats>>& columns, std::size_t lane,
                     const Matrix& lower, const std::vector<int>& classes) {
  const std::size_t count = columns.size() - 1;
  const double variance = square(lower(count, count)) / std::max(1.0, real(classes.size() - count));
  const Matrix inverse = inverseOfTriangle(lower, count);
  GradeSteps steps{0, std::vector<double>(count), Matrix(count, count), std::vector<double>(count)};
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t a = 0; a < count; ++a) {
      steps.levels[a] += inverse(k, a) * lower(count, k);
      for (std::size_t b = 0; b < count; ++b)
        steps.covariance(a, b) += variance * inverse(k, a) * inverse(k, b);
    }
  }
  std::vector<double> members(count);
  for (std::size_t step = 0; step < classes.size(); ++step) {
    double error = columns.back()[step][lane];
    for (std::size_t k = 0; k < count; ++k) error -= steps.levels[k] * columns[k][step][lane];
    steps.roughness[classes[step]] += square(error);
    ++members[classes[step]];
  }
  for (std::size_t k = 0; k < count; ++k) steps.roughness[k] /= members[k];
  return steps;
}

}  // namespace

double GradeSteps::errorBetween(std::size_t a, std::size_t b) const {
  return std::sqrt(std::max(covariance(a, a) + covariance(b, b) - 2 * covariance(a, b), 1e-12));
}

StepFit::StepFit(const SamplePath& path) : path_(path) {
  for (const double nugget : {0.02, 0.2, 0.55}) {
    std::vector<VariogramModel> models;
    for (std::size_t lane = 0; lane < kBatch; ++lane) {
      const double range = 0.04 * std::pow(1.8, real(lane)) * path.depositSize();
      models.push_back(
          {{{Shape::kNugget, {nugget}}, {Shape::kExponential, {1 - nugget}, range, range}}});
    }
    factors_.push_back(path.factor(models));
  }
}

GradeSteps StepFit::fit(const std::vector<double>& values, const std::vector<int>& classes,
                        std::size_t classCount) const {
  const std::size_t size = path_.size();
  std::vector plain(classCount + 1, std::vector<Floats>(size));
  std::vector<int> classAt;
  for (std::size_t step = 0; step < size; ++step) {
    const std::size_t place = path_.path().placeAt(step);
    plain[classAt.emplace_back(classes[place])][step] = Floats::all(1);
    plain.back()[step] = Floats::all(values[place]);
  }
  GradeSteps best;
  for (const VecchiaFactor& factor : factors_) {
    std::vector<std::vector<Floats>> columns;
    for (const std::vector<Floats>& column : plain) columns.push_back(factor.whitened(column));
    for (std::size_t lane = 0; lane < kBatch; ++lane) {
      const Matrix lower = factoredProducts(columns, lane);
      const double variance = std::max(square(lower(classCount, classCount)) / real(size), 1e-12);
      const double logLikelihood =
          -(factor.logDeterminant(lane) + real(size) * (std::log(2 * kPi * variance) + 1)) / 2;
      if (!best.levels.empty() && !(logLikelihood > best.logLikelihood)) continue;
      best = stepsFrom(columns, lane, lower, classAt);
      best.logLikelihood = logLikelihood;
    }
  }
  return best;
}

std::vector<double> scoresOfRanks(const std::vector<double>& values) {
  std::vector<double> rising = values;
  std::ranges::sort(rising);
  std::vector<double> scores;
  for (const double value : values) {
    const auto [first, end] = std::equal_range(rising.begin(), rising.end(), value);
    scores.push_back(normalQuantile(real((first - rising.begin()) + (end - rising.begin())) / 2 /
                                    real(rising.size())));
  }
  return scores;
}

}  // namespace orestat
