#include "geostat/gaussian/disjunctive_kriging.h"

#include "geostat/base/normal.h"
#include "geostat/gaussian/normal_scores.h"

namespace orestat {
namespace {

constexpr int kQuantileSteps = 60;

double evaluate(const std::vector<double>& series, const std::vector<double>& factors) {
  double sum = 0;
  for (std::size_t k = 0; k < series.size(); ++k) sum += series[k] * factors[k];
  return sum;
}

std::vector<double> stepAt(double y, std::size_t size) {
  std::vector<double> series(size, 0.0);
  addStep(y, 1, series);
  return series;
}

}  // namespace

VariogramModel scoreCorrelogram(const VariogramModel& model, Monitor& monitor) {
  if (model.isFlat()) return {{{Shape::kNugget, {1.0}}}};
  VariogramModel result = model.standardised();
  if (std::abs(model.sill() - 1) > 0.5) {
    monitor.warn(
        i18n("The model's sill is %1, but normal scores have a variance of 1, so it was rescaled. "
             "Check that it is a model of the scores, and that the grades have no trend.",
             model.sill()));
  }
  if (isSmooth(result)) {
    monitor.warn(
        i18n("A smooth model without a nugget makes near singular systems, so it was "
             "regularised by a nugget of 1% of the sill."));
    result = result.scaled(0.99);
    result.structures.push_back({Shape::kNugget, {0.01}});
  }
  return result;
}

DisjunctiveKriging::DisjunctiveKriging(SharedSamples declustered, const VariogramModel& model,
                                       std::size_t order, const SearchOptions& search,
                                       Monitor& monitor)
    : samples_(std::move(declustered)),
      grades_(std::make_shared<const Distribution>(*samples_)),
      anamorphosis_(Anamorphosis::of(*grades_, order)),
      firstOrder_(
          {shared(withScores(*samples_)), scoreCorrelogram(model, monitor), Trend::kKnownMean},
          search, monitor),
      factors_(firstOrder_.setup()->samples, firstOrder_.setup()->model, order, search, monitor) {}

std::vector<std::string> DisjunctiveKriging::bands() const {
  std::vector<std::string> names{"estimate", "variance"};
  append(names, request.bands());
  for (const double cutoff : request.cutoffs) names.push_back(bandName("metal_", cutoff));
  return names;
}

double DisjunctiveKriging::blockVarianceOf(const Target& target) {
  const Support& support = *target.support;
  if (support.offsets == knownOffsets_ && factors_.equations().areAlike(target, target))
    return knownVariance_;
  knownOffsets_ = support.offsets;
  const std::vector<double>& correlations = factors_.equations().covariancesWithin(target);
  knownVariance_ = 0;
  for (const double correlation : correlations)
    knownVariance_ += anamorphosis_.covariance(correlation) / real(correlations.size());
  // Rounded, so that blocks of nearly one shape share their recipes.
  knownCoefficient_ =
      support.isPoint() ? 1
                        : std::round(anamorphosis_.supportCoefficient(knownVariance_) * 1e4) / 1e4;
  return knownVariance_;
}

const DisjunctiveKriging::Recipes& DisjunctiveKriging::recipesFor(double r) {
  if (recipesRequest_ != request) recipes_.clear();
  recipesRequest_ = request;
  const auto [entry, isNew] = recipes_.try_emplace(r);
  Recipes& recipes = entry->second;
  if (!isNew) return recipes;
  const std::size_t size = anamorphosis_.coefficients().size();
  const Anamorphosis blocks = anamorphosis_.onBlocks(r);
  const auto scoreAt = [&](double grade) {
    return r == 1 ? -normalQuantile(grades_->probabilityAbove(grade)) : blocks.scoreAt(grade);
  };
  for (const double cutoff : request.cutoffs) {
    const double y = scoreAt(cutoff);
    recipes.tonnage.push_back(stepAt(y, size));
    recipes.metal.push_back(
        r == 1 ? stepSeries(*grades_, size - 1, [&](double z) { return z > cutoff ? z : 0; })
               : blocks.metalSeries(y));
  }
  for (int i = 0; i <= kQuantileSteps && !request.quantiles.empty(); ++i) {
    const double y = 6 * share(i, kQuantileSteps) - 3;
    const double grade = r == 1 ? grades_->quantile(normalCdf(y))
                                : std::clamp(blocks(y), blocks.lowest(), blocks.highest());
    recipes.grades.push_back(i > 0 ? std::max(grade, recipes.grades.back()) : grade);
    recipes.above.push_back(stepAt(y, size));
  }
  return recipes;
}

void DisjunctiveKriging::estimate(const Batch& batch) {
  const bool distribution = !request.cutoffs.empty() || !request.quantiles.empty();
  std::array<double, kBatchSize> variances{};
  std::array<double, kBatchSize> supports{};
  for (std::size_t i = 0; i < batch.jobs.size(); ++i) {
    variances[i] = blockVarianceOf(*batch.jobs[i].target);
    supports[i] = distribution ? knownCoefficient_ : 1;
  }
  const std::span<const Factors> factors = factors_.solve(batch, supports);
  if (batch.jobs.front().diagnostics != nullptr) {
    const std::span<const KrigingSolution> solutions = firstOrder_.solve(batch);
    for (std::size_t i = 0; i < solutions.size(); ++i)
      writeKrigingDiagnostics(batch.jobs[i], solutions[i], *firstOrder_.setup());
  }

  const std::vector<double>& series = anamorphosis_.coefficients();
  for (std::size_t i = 0; i < batch.jobs.size(); ++i) {
    const Job& job = batch.jobs[i];
    if (const auto place = sampleUnderTarget(*samples_, job)) {
      const double grade = (*samples_)[job.neighbours[*place]].value;
      double* out = request.writeCertain(grade, job.bands);
      for (const double cutoff : request.cutoffs) *out++ = grade > cutoff ? grade : 0;
      continue;
    }
    const double estimate = evaluate(series, factors[i].estimates);
    if (!std::isfinite(estimate)) {
      throw Error(
          i18n("Samples lie too close together for a model without a nugget. Add a nugget, or "
               "merge them."));
    }
    job.bands[0] = std::clamp(estimate, anamorphosis_.lowest(), anamorphosis_.highest());
    if (job.bands[0] != estimate) ++batch.tally.clamped;
    for (std::size_t k = 1; k < series.size(); ++k)
      variances[i] -= square(series[k]) * factors[i].explained[k];
    job.bands[1] = std::max(0.0, variances[i]);
    if (distribution) {
      writeDistribution(recipesFor(supports[i]),
                        supports[i] < 1 ? factors[i].blockEstimates : factors[i].estimates,
                        job.bands);
    }
  }
}

void DisjunctiveKriging::writeDistribution(const Recipes& recipes,
                                           const std::vector<double>& factors,
                                           double* bands) const {
  const std::size_t cutoffs = request.cutoffs.size();
  double* tonnage = bands + 2;
  double* quantile = tonnage + cutoffs;
  double* metal = quantile + request.quantiles.size();
  for (std::size_t c = 0; c < cutoffs; ++c) {
    const double cutoff = request.cutoffs[c];
    tonnage[c] =
        std::clamp(evaluate(recipes.tonnage[c], factors), 0.0, c > 0 ? tonnage[c - 1] : 1.0);
    if (cutoff < anamorphosis_.lowest()) {
      metal[c] = bands[0];
      continue;
    }
    // Ore is richer than its cutoff, no richer than the best sample, and only part of the whole.
    double most = tonnage[c] * anamorphosis_.highest();
    if (anamorphosis_.lowest() >= 0) most = std::min(most, c > 0 ? metal[c - 1] : bands[0]);
    if (cutoff > 0) tonnage[c] = std::min(tonnage[c], std::max(most, 0.0) / cutoff);
    metal[c] = std::min(std::max(evaluate(recipes.metal[c], factors), tonnage[c] * cutoff), most);
  }
  if (request.quantiles.empty()) return;
  // Sorting makes the estimated distribution rise with the least change.
  std::array<double, kQuantileSteps + 1> below{};
  for (std::size_t i = 0; i < below.size(); ++i) below[i] = 1 - evaluate(recipes.above[i], factors);
  std::ranges::sort(below);
  for (const double percent : request.quantiles)
    *quantile++ = interpolate(below, recipes.grades, percent / 100);
}

}  // namespace orestat
