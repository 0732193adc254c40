#include "geostat/kriging/drift_support.h"

#include "geostat/samples/distribution.h"

namespace orestat {
namespace {

// With distances in units of the neighbours' radius, the inflation is the trace of the inverse of
// the terms' covariance matrix. Neighbours that fill a disc give 4 for the linear terms, and about
// 20 with the quadratic ones.
/// The linear terms reach this when the neighbours are ten times as long as they are wide.
constexpr double kMostLinearInflation = 100;
constexpr double kMostInflation = 400;
/// Scattered samples that lie all to one side of the target reach about 1000. That is
/// extrapolation, which the kriging variance shows, and no fault of the neighbours.
constexpr double kMostInflationFromOutside = 1500;
/// In radii. The rim of a disc is at 1.41.
constexpr double kOutside = 1.5;

struct Spread {
  Point centre;
  double radius = 0;
};

template <typename Range, typename PlaceOf>
Spread spreadOf(const Range& items, PlaceOf placeOf) {
  const Point first = placeOf(items.front());
  Point sum;
  double squares = 0;
  for (const auto& item : items) {
    sum = sum + (placeOf(item) - first);
    squares += squaredLength(placeOf(item) - first);
  }
  const Point mean = (1 / real(items.size())) * sum;
  return {first + mean,
          std::sqrt(std::max(0.0, squares / real(items.size()) - squaredLength(mean)))};
}

}  // namespace

DriftSupport::DriftSupport(std::shared_ptr<const KrigingSetup> setup)
    : setup_(std::move(setup)),
      polynomialTerms_(polynomialTermsOf(setup_->trend)),
      terms_(polynomialTerms_ + setup_->drift.size()),
      row_(terms_) {
  const double radius = spreadOf(*setup_->samples, [](const Sample& s) { return s.at; }).radius;
  for (const std::vector<double>& values : setup_->drift) {
    usualSlopes_.push_back(std::sqrt(Distribution(values).variance()) / radius);
  }
}

void DriftSupport::fillTerms(Point place, const Support& block, double radius) {
  // With this factor on xy, turning the axes changes no inflation.
  const std::array factors{1.0, 1.0, 1.0, std::sqrt(2.0), 1.0};
  std::ranges::fill(row_, 0.0);
  for (const Point offset : block.offsets) {
    const auto terms = polynomialAt((1 / radius) * (place + offset));
    for (std::size_t i = 0; i < polynomialTerms_; ++i) {
      row_[i] += factors[i] * terms[i] / real(block.offsets.size());
    }
  }
}

bool DriftSupport::factorise(double count) {
  for (std::size_t i = 0; i < terms_; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      double rest = at(i, j) / count - sums_[i] * sums_[j] / square(count);
      for (std::size_t k = 0; k < j; ++k) rest -= at(i, k) * at(j, k);
      if (j == i && !(rest > 1e-12)) return false;
      at(i, j) = j == i ? std::sqrt(rest) : rest / at(j, j);
    }
  }
  return true;
}

double DriftSupport::solvedSquares(std::size_t terms) {
  double squares = 0;
  for (std::size_t i = 0; i < terms; ++i) {
    for (std::size_t j = 0; j < i; ++j) row_[i] -= at(i, j) * row_[j];
    row_[i] /= at(i, i);
    squares += square(row_[i]);
  }
  return squares;
}

double DriftSupport::inflation(std::size_t terms) {
  double trace = 0;
  for (std::size_t term = 0; term < terms; ++term) {
    std::ranges::fill(row_, 0.0);
    row_[term] = 1;
    trace += solvedSquares(terms);
  }
  return trace;
}

double DriftSupport::doubt(const Target& target, std::span<const std::uint32_t> neighbours) {
  if (terms_ == 0) return 0;
  const Samples& samples = *setup_->samples;
  const Spread spread = spreadOf(neighbours, [&](std::uint32_t i) { return samples[i].at; });
  const auto setDrift = [&](std::size_t k, double value) {
    row_[polynomialTerms_ + k] =
        (value - setup_->drift[k][neighbours.front()]) / (usualSlopes_[k] * spread.radius);
  };
  sums_.assign(terms_, 0.0);
  factor_.assign(terms_ * terms_, 0.0);
  for (const std::uint32_t sample : neighbours) {
    fillTerms(samples[sample].at - spread.centre, Support::ofPoint(), spread.radius);
    for (std::size_t k = 0; k < usualSlopes_.size(); ++k) setDrift(k, setup_->drift[k][sample]);
    for (std::size_t i = 0; i < terms_; ++i) {
      sums_[i] += row_[i];
      for (std::size_t j = 0; j <= i; ++j) at(i, j) += row_[i] * row_[j];
    }
  }
  const double count = real(neighbours.size());
  if (!factorise(count)) return kInfinity;

  const bool isOutside = length(target.at - spread.centre) > kOutside * spread.radius;
  if (inflation(std::min<std::size_t>(polynomialTerms_, 2)) < kMostLinearInflation &&
      inflation(terms_) < (isOutside ? kMostInflationFromOutside : kMostInflation)) {
    return 0;
  }
  fillTerms(target.at - spread.centre, *target.support, spread.radius);
  for (std::size_t k = 0; k < usualSlopes_.size(); ++k) setDrift(k, target.drift[k]);
  for (std::size_t i = 0; i < terms_; ++i) row_[i] -= sums_[i] / count;
  return (1 + solvedSquares(terms_)) / count;
}

}  // namespace orestat
