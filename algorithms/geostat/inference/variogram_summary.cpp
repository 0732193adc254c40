#include "geostat/inference/variogram_summary.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "geostat/base/random.h"

namespace orestat {
namespace {

using Parameters = VariogramParameters;

/// Whether a circle lies outside the ellipse that holds 97% of the draws' stretches.
bool resolvesAnisotropy(const ParameterMoments& moments) {
  constexpr double kChiSquared = 7;
  constexpr std::size_t kA = Parameters::kStretchCosine;
  constexpr std::size_t kB = Parameters::kStretchSine;
  const Parameters& mean = moments.mean;
  const auto& covariance = moments.covariance;
  return square(mean[kA]) * covariance[kB][kB] + square(mean[kB]) * covariance[kA][kA] -
             2 * mean[kA] * mean[kB] * covariance[kA][kB] >
         kChiSquared * (covariance[kA][kA] * covariance[kB][kB] - square(covariance[kA][kB]));
}

double rangeOf(const VariogramModel& model) {
  double low = 0;
  double high = model.range();
  for (int halving = 0; halving < 20; ++halving) {
    const double middle = (low + high) / 2;
    (model.gamma({0, middle}) < 0.95 ? low : high) = middle;
  }
  return high;
}

VariogramSummary::Span spanOf(const std::vector<double>& values) {
  const Distribution spread(values);
  return {spread.quantile(0.1), spread.quantile(0.9)};
}

}  // namespace

VariogramSummary::VariogramSummary(const VariableDraws& draws, const std::vector<Point>& places) {
  constexpr std::size_t kDrawsKept = 100;
  const ParameterMoments moments(draws.parameters);
  Parameters mean = moments.mean;
  if (!resolvesAnisotropy(moments))
    mean[Parameters::kStretchCosine] = mean[Parameters::kStretchSine] = 0;
  anisotropy = mean.anisotropy();
  central = mean.model(draws.depositSize);
  std::vector<double> nuggets;
  std::vector<double> ranges;
  for (const std::size_t i : Random(1).choose(kDrawsKept, draws.parameters.size())) {
    Parameters draw = draws.parameters[i];
    const double dispersion = dispersionAmong(draw.model(draws.depositSize), places);
    draw[Parameters::kStretchCosine] = draw[Parameters::kStretchSine] = 0;
    const VariogramModel& model = draws_.emplace_back(
        draw.model(draws.depositSize / std::sqrt(anisotropy.ratio)).scaled(1 / dispersion));
    nuggets.push_back(std::min(model.nugget(), 1.0));
    ranges.push_back(rangeOf(model));
  }
  nugget = spanOf(nuggets);
  range = spanOf(ranges);
}

double VariogramSummary::gammaAt(double distance) const {
  double sum = 0;
  for (const VariogramModel& model : draws_) sum += model.gamma({0, distance});
  return sum / real(draws_.size());
}

std::string VariogramSummary::describe() const {
  const auto length = [](double value) { return groupedNumber(roundToDigits(value, 2)); };
  const std::string spread = i18n(
      "Eight in ten plausible variograms of the scores have a nugget of %1 to %2, and a range of "
      "%3 to %4",
      percent(std::round(nugget.low * 100) / 100), percent(std::round(nugget.high * 100) / 100),
      length(range.low), length(range.high));
  return anisotropy.ratio < 1
             ? i18n("%1. That range is along the azimuth %2, and is %3 times the range across it.",
                    spread, std::round(anisotropy.azimuth), formatNumber(1 / anisotropy.ratio, 2))
             : i18n("%1, with no clear anisotropy.", spread);
}

double dispersionAmong(const VariogramModel& model, const std::vector<Point>& places) {
  constexpr std::size_t kPairs = 200;
  double sum = 0;
  for (std::size_t pair = 0; pair < kPairs; ++pair) {
    const std::array<double, 4> uniforms = Random(1).uniforms(pair);
    const auto a = static_cast<std::size_t>(uniforms[0] * real(places.size()));
    const std::size_t b =
        (a + 1 + static_cast<std::size_t>(uniforms[1] * real(places.size() - 1))) % places.size();
    sum += model.gamma(places[a] - places[b]);
  }
  return sum / kPairs;
}

}  // namespace orestat
