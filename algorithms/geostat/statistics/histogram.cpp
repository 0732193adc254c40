#include "geostat/statistics/histogram.h"

#include <array>

#include "geostat/base/linear_programme.h"

namespace orestat {
namespace {

std::vector<double> frequenciesIn(const Distribution& grades, std::size_t classes) {
  std::vector<double> shares(classes, 0.0);
  for (const Distribution::Atom& atom : grades.atoms()) {
    const double place =
        (atom.value - grades.lowest()) / (grades.highest() - grades.lowest()) * real(classes);
    shares[std::min(static_cast<std::size_t>(place + 1e-9), classes - 1)] += atom.probability;
  }
  return shares;
}

double evenness(const std::vector<double>& shares) {
  double entropy = 0;
  for (const double p : shares) entropy -= p > 0 ? p * std::log(p) : 0;
  return entropy / std::log(real(shares.size()));
}

std::vector<double> smooth(const std::vector<double>& shares, double smoothing) {
  const std::size_t size = shares.size();
  // Rows: stay near each share; keep each step small; hold three moments exactly.
  Matrix rows(2 * size + 2, size);
  std::vector<double> wanted = shares;
  wanted.resize(rows.rows, 0.0);
  std::vector<double> costs(size, 1.0);
  costs.resize(2 * size - 1, smoothing);
  costs.resize(rows.rows, kInfinity);
  for (std::size_t i = 0; i < size; ++i) {
    rows(i, i) = 1;
    if (i + 1 < size) rows(size + i, i) = 1;
    if (i > 0) rows(size + i - 1, i) = -1;
    for (std::size_t order = 0; order < 3; ++order) {
      const std::size_t row = 2 * size - 1 + order;
      rows(row, i) = std::pow(share(i, size), real(order));
      wanted[row] += rows(row, i) * shares[i];
    }
  }
  return leastAbsoluteDeviation(rows, wanted, costs);
}

}  // namespace

Histogram Histogram::of(const Distribution& grades, std::size_t count, double smoothing) {
  if (grades.atoms().size() == 1) return {grades.lowest(), 0, {1.0}, {1.0}};
  std::vector<double> best = frequenciesIn(grades, 5);
  for (std::size_t classes = 6; classes <= std::min<std::size_t>(25, count / 5); ++classes) {
    std::vector<double> shares = frequenciesIn(grades, classes);
    if (evenness(shares) > evenness(best) + 1e-12) best = std::move(shares);
  }
  return {grades.lowest(), (grades.highest() - grades.lowest()) / real(best.size()), best,
          smooth(best, smoothing)};
}

int Histogram::modes(std::size_t count) const {
  const auto clearlyAbove = [&](double a, double b) {
    return a - b > 2.5 * std::sqrt((a + b) / real(count));
  };
  int found = 1;
  bool falling = false;
  double extreme = 0;
  for (const double p : smoothed) {
    if (falling ? clearlyAbove(p, extreme) : clearlyAbove(extreme, p)) {
      found += falling ? 1 : 0;
      falling = !falling;
    }
    extreme = falling ? std::min(extreme, p) : std::max(extreme, p);
  }
  return found;
}

bool looksMixed(std::span<const Sample> samples) {
  Samples logs;
  for (const Sample& sample : samples) {
    if (sample.value > 0 && sample.weight > 0)
      logs.emplace_back(sample).value = std::log(sample.value);
  }
  return std::ranges::any_of(std::array{samples, std::span<const Sample>(logs)}, [](auto some) {
    // Beyond a few thousand, even the steps of rounded assays would stand out.
    return !some.empty() && Histogram::of(Distribution(some), some.size(), kUsualSmoothing)
                                    .modes(std::min<std::size_t>(some.size(), 2000)) > 1;
  });
}

void warnIfMixed(const Samples& samples, Monitor& monitor) {
  if (!looksMixed(samples)) return;
  monitor.warn(
      i18n("The histogram of the values, or of their logarithms, has several peaks, which suggests "
           "mixed populations, such as ore and waste. If rock codes tell them apart, give those to "
           "Estimate resource as ROCK_FIELD. Otherwise draw a domain for each."));
}

double coefficientOfVariation(const Distribution& values) {
  return values.mean() > 0 ? std::sqrt(values.variance()) / values.mean() : kNoValue;
}

}  // namespace orestat
