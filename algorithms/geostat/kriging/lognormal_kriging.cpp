#include "geostat/kriging/lognormal_kriging.h"

#include "geostat/base/normal.h"

namespace orestat {
namespace {

struct Lognormal {
  double mean;
  double logVariance;

  [[nodiscard]] double above(double value) const {
    if (value <= 0) return 1;
    if (logVariance <= 0) return mean > value * (1 + 1e-12) ? 1 : 0;
    return normalCdf((std::log(mean / value) - logVariance / 2) / std::sqrt(logVariance));
  }
  [[nodiscard]] double quantile(double p) const {
    return mean * std::exp(std::sqrt(logVariance) * normalQuantile(p) - logVariance / 2);
  }
};

}  // namespace

Samples logarithmsOf(const Samples& samples, double shift) {
  const auto bad = std::ranges::count_if(
      samples, [&](const Sample& sample) { return sample.value + shift <= 0; });
  if (bad > 0) {
    const Distribution grades(valuesOf(samples));
    const double spread = grades.mean() - grades.lowest();
    throw Error(
        i18n("%1 grades are zero or negative after the shift, and have no logarithm. Set SHIFT "
             "above %2 (try %3), or use a method that takes no logarithm.",
             bad, -grades.lowest(),
             roundToDigits(-1.01 * grades.lowest() + (spread > 0 ? spread / 10 : 1), 3)));
  }
  return withValues(samples, [&](double grade) { return std::log(grade + shift); });
}

LognormalKriging::LognormalKriging(KrigingSolver solver, double shift, double logMean)
    : solver_(std::move(solver)),
      shift_(shift),
      logMean_(logMean),
      pointVariance_(solver_.sill()) {}

std::vector<std::string> LognormalKriging::bands() const {
  std::vector<std::string> names{"estimate", "variance", "log_estimate", "log_variance"};
  append(names, request.bands());
  for (const double cutoff : request.cutoffs) names.push_back(bandName("ore_", cutoff));
  return names;
}

void LognormalKriging::estimate(const Batch& batch) {
  const Samples& logs = *solver_.setup()->samples;
  const std::span<const KrigingSolution> solutions = solver_.solve(batch);
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    const Job& job = batch.jobs[i];
    const KrigingSolution& solution = solutions[i];
    if (solution.weights.empty()) continue;
    const double logEstimate = solution.estimate(logs, job, logMean_);
    const Lognormal target{std::exp(logEstimate + (pointVariance_ - solution.moments.estimate) / 2),
                           solution.moments.errorVariance()};
    if (!(target.mean * std::exp(target.logVariance) < 1e38)) {
      throw Error(
          i18n("The model's sill of %1 is far too large for logarithms. Give a MODEL of the "
               "logarithms, not of the grades, or leave it empty.",
               pointVariance_));
    }
    const Lognormal inside{
        target.mean, target.logVariance + std::max(0.0, pointVariance_ - solution.moments.target)};
    double* out = job.bands;
    *out++ = target.mean - shift_;
    *out++ = square(target.mean) * std::expm1(target.logVariance);
    *out++ = logEstimate;
    *out++ = target.logVariance;
    for (const double cutoff : request.cutoffs) *out++ = target.above(cutoff + shift_);
    for (const double percent : request.quantiles) *out++ = target.quantile(percent / 100) - shift_;
    for (const double cutoff : request.cutoffs) *out++ = inside.above(cutoff + shift_);
    writeKrigingDiagnostics(job, solution, *solver_.setup());
  }
}

}  // namespace orestat
