#include "geostat/fitting/line_check.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "geostat/base/lists.h"
#include "geostat/fitting/auto_fit.h"
#include "geostat/inference/variable_draws.h"
#include "geostat/structure/unfolding.h"

namespace orestat {
namespace {

constexpr std::size_t kFewestToJudge = 20;
/// Each part costs up to three variograms, and each fault a cross-validation.
constexpr std::size_t kMostParts = 4;
constexpr std::size_t kMostFaultsSingly = 30;
constexpr double kBeyondChance = 2;

/// The mean of the variogram's draws.
VariogramModel likelyModel(const Samples& samples, const Monitor& monitor) {
  Silent silent(monitor);
  const VariableDraws draws = drawVariable(samples, {.batches = 4, .variogramOnly = true}, silent);
  return ParameterMoments(draws.parameters).mean.model(draws.depositSize);
}

/// The range along the trend lines over that across them.
double stretchOf(Anisotropy axes, const Fabric& fabric) {
  return std::pow(axes.ratio, -std::cos(2 * (axes.azimuth - fabric.unfolding()->azimuth()) *
                                        kRadiansPerDegree));
}

SharedSamples within(Fabric fabric, Samples samples) {
  const auto one = std::make_shared<const Fabric>(std::move(fabric));
  for (Sample& sample : samples) sample.fabric = one;
  return shared(std::move(samples));
}

/// The squared errors of the same samples, with some lines and without them.
struct Trial {
  void add(const std::vector<double>& errorsWith, const std::vector<double>& errorsWithout) {
    for (std::size_t i = 0; i < errorsWith.size(); ++i) {
      if (std::isnan(errorsWith[i] + errorsWithout[i])) continue;
      without += errorsWithout[i];
      falls.push_back(errorsWithout[i] - errorsWith[i]);
    }
  }

  [[nodiscard]] std::optional<LineGain> gain() const {
    if (falls.size() < kFewestToJudge || !(without > 0)) return std::nullopt;
    const Distribution fall(falls);
    const double count = real(falls.size());
    return LineGain{1 - std::sqrt(std::max(0.0, 1 - fall.mean() * count / without)),
                    fall.variance() > 0 ? fall.mean() / std::sqrt(fall.variance() / count) : 0};
  }

  double without = 0;
  std::vector<double> falls;
};

}  // namespace

LineCheck checkLines(std::vector<Samples> parts, const Monitor& monitor) {
  std::erase_if(parts,
                [](const Samples& part) { return part.size() < kFewestToJudge || allEqual(part); });
  std::ranges::stable_sort(parts, std::greater<>(),
                           [](const Samples& part) { return part.size(); });
  parts.resize(std::min(parts.size(), kMostParts));
  double stretch = kNoValue;
  Trial trendLines;
  Trial faults;
  std::vector<std::pair<Point, Trial>> singly;
  for (Samples& part : parts) {
    for (Sample& sample : part) sample.weight = 1;
    const Fabric& fabric = *fabricOf(part);
    const Samples scores = withScores(part);
    const VariogramModel model = likelyModel(part, monitor);
    const std::vector<double> errors = squaredErrors(shared(scores), model, monitor);
    const auto errorsIn = [&](const Fabric& other) {
      return squaredErrors(within(other, scores), likelyModel(*within(other, part), monitor),
                           monitor);
    };
    if (hasTrendLines(&fabric)) trendLines.add(errors, errorsIn(fabric.withoutTrendLines()));
    if (hasTrendLines(&fabric) && std::isnan(stretch))
      stretch = stretchOf(model.anisotropy(), fabric);
    if (hasFaults(&fabric)) faults.add(errors, errorsIn(fabric.withFaults({})));

    const std::size_t count = fabric.faults().size();
    for (std::size_t f = 0; count > 1 && count <= kMostFaultsSingly && f < count; ++f) {
      std::vector<FaultTrace> others = fabric.faults();
      const Point middle = others[f].middle();
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(f));
      auto own = std::ranges::find(singly, middle, &std::pair<Point, Trial>::first);
      if (own == singly.end()) own = singly.insert(own, {middle, {}});
      own->second.add(errors,
                      squaredErrors(within(fabric.withFaults(others), scores), model, monitor));
    }
  }
  LineCheck check{0, trendLines.gain(), faults.gain(), stretch};
  if (check.trendLines || check.faults)
    check.samples = std::max(trendLines.falls.size(), faults.falls.size());
  for (const auto& [middle, trial] : singly) {
    if (trial.gain().value_or(LineGain()).standardErrors < -kBeyondChance)
      check.idleFaults.push_back(middle);
  }
  return check;
}

Anisotropy ellipseAlongLines(const Samples& samples, const Monitor& monitor) {
  const double azimuth = fabricOf(samples)->unfolding()->azimuth();
  const Samples graded = withoutBarren(ofVariable(samples, 0));
  Anisotropy found{kRatioAlongLines, azimuth};
  if (graded.size() >= kFewestToFit && !allEqual(graded))
    found = likelyModel(graded, monitor).anisotropy();
  return {roundToDigits(1 / std::max(stretchOf(found, *fabricOf(samples)), 1.0), 2), azimuth};
}

}  // namespace orestat
