#include "geostat/validate/cross_validation.h"

#include "geostat/base/normal.h"
#include "geostat/samples/declustering.h"
#include "geostat/samples/unassayed.h"

namespace orestat {

std::vector<double> Validation::errors() const {
  std::vector<double> values = estimates.band("estimate");
  for (std::size_t i = 0; i < values.size(); ++i) values[i] -= samples[i].value;
  return values;
}

ErrorSummary Validation::summary() const {
  ErrorSummary sums{0, 0, 0, 0};
  for (const double error : errors()) {
    if (std::isnan(error)) continue;
    ++sums.count;
    sums.rmse += square(error);
    sums.mae += std::abs(error);
    sums.bias += error;
  }
  if (sums.count == 0) return {};
  const double count = real(sums.count);
  return {sums.count, std::sqrt(sums.rmse / count), sums.mae / count, sums.bias / count};
}

Validation crossValidate(const Plan& plan, Monitor& monitor, const ValidationOptions& options) {
  Validation validation;
  Tile all;
  for (std::size_t domain = 0; domain < plan.domains.size(); ++domain) {
    const auto primary = ofVariable(*plan.domains[domain].samples, 0);
    for (const Sample& sample : subsample(primary, options.mostSamples)) {
      if (!hasGrade(sample)) continue;
      if (sample.fold == kNone) throw std::logic_error("cross-validation needs folds");
      validation.samples.push_back(sample);
      validation.domains.push_back(static_cast<int>(domain));
      all.targets.push_back(
          {.at = sample.at, .domain = static_cast<int>(domain), .leftOut = sample.fold});
    }
  }
  if (options.prepare) options.prepare(all);
  validation.estimates = estimateTargets(plan, all.targets, monitor);
  return validation;
}

std::vector<Coverage> intervalCoverage(Plan plan, Monitor& monitor,
                                       const ValidationOptions& options) {
  const std::vector<double> tails{45, 40, 35, 30, 25, 20, 16, 10, 5, 2.5};
  DistributionRequest request;
  for (const double tail : tails) append(request.quantiles, {tail, 100 - tail});
  for (DomainPlan& domain : plan.domains) {
    if (!domain.estimator) continue;
    auto estimator = domain.estimator->clone();
    estimator->request = request;
    domain.estimator = std::move(estimator);
  }
  const Validation validation = crossValidate(plan, monitor, options);
  const std::vector<double> estimates = validation.estimates.band("estimate");
  const std::vector<double> variances = validation.estimates.band("variance");
  const auto quantile = [&](double percent) {
    std::vector<double> values = validation.estimates.band(bandName("q", percent));
    for (std::size_t i = values.size(); i < variances.size(); ++i) {
      values.push_back(estimates[i] + normalQuantile(percent / 100) * std::sqrt(variances[i]));
    }
    return values;
  };
  const double spacing = typicalSpacing(validation.samples);
  const std::vector<double> weights =
      cellWeights(validation.samples, spacing > 0 ? spacing : 1, monitor);
  std::vector<Coverage> coverage;
  for (const double tail : tails) {
    const std::vector<double> lower = quantile(tail);
    const std::vector<double> upper = quantile(100 - tail);
    Point tested;  // x counts samples, and y their weights
    Point inside;
    for (std::size_t i = 0; i < lower.size(); ++i) {
      const double observed = validation.samples[i].value;
      if (!std::isnan(lower[i])) tested = tested + Point{1, weights[i]};
      if (lower[i] <= observed && observed <= upper[i]) inside = inside + Point{1, weights[i]};
    }
    if (tested.x > 0) coverage.push_back({1 - tail / 50, inside.x / tested.x, inside.y / tested.y});
  }
  return coverage;
}

}  // namespace orestat
