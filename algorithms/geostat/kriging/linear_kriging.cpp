#include "geostat/kriging/linear_kriging.h"

namespace orestat {

void writeKrigingDiagnostics(const Job& job, const KrigingSolution& solution,
                             const KrigingSetup& setup) {
  if (job.diagnostics == nullptr) return;
  job.noteWeights(solution.weights);
  const Moments& moments = solution.moments;
  if (setup.model.hasSill()) {
    if (moments.estimate > 0) job.diagnostics[0] = moments.covariance / moments.estimate;
    if (moments.target > 0) job.diagnostics[1] = 1 - moments.errorVariance() / moments.target;
  }
  job.diagnostics[2] = 0;
  for (std::size_t i = 0; i < solution.weights.size(); ++i) {
    if ((*setup.samples)[job.neighbours[i]].variable > 0) break;
    job.diagnostics[2] += std::min(solution.weights[i], 0.0);
  }
}

LinearKriging::LinearKriging(KrigingSolver solver, const LinearKrigingOptions& options)
    : solver_(std::move(solver)),
      grade_(solver_.setup()->samples, options.withThickness, options.mean) {
  const KrigingSetup& setup = *solver_.setup();
  if (options.resetNegativeWeights) afterReset_.emplace(setup.samples, setup.model);
  if (options.local) local_.emplace(setup.samples, options.withThickness, *options.local);
  auto factor = solver_.factorOfAll();
  if (factor && !afterReset_ && !local_)
    global_.emplace(solver_.setup(), std::move(factor), grade_);
}

std::vector<std::string> LinearKriging::bands() const {
  std::vector<std::string> names{"estimate", "variance"};
  if (local_) append(names, LocalDistribution::summaryBands());
  append(names, grade_.thicknessBands());
  if (local_) append(names, request.bands());
  return names;
}

void LinearKriging::estimateWithoutWeights(GlobalKriging& global, const Batch& batch) {
  const std::span<const GlobalKriging::Result> results = global.solve(batch);
  for (std::size_t i = 0; i < results.size(); ++i) {
    if (!std::isfinite(results[i].sums.accumulation)) {
      ++batch.tally.unsupportedDrift;
      continue;
    }
    const WeightedGrade::Result result = grade_.of(results[i].sums, batch.tally);
    double* out = batch.jobs[i].bands;
    *out++ = result.grade;
    *out++ = results[i].variance;
    grade_.writeThickness(result, out);
  }
}

void LinearKriging::estimate(const Batch& batch) {
  const auto needsWeights = [&](const Job& job) {
    return job.diagnostics != nullptr || job.neighbours.size() < solver_.setup()->samples->size();
  };
  if (global_ && std::ranges::none_of(batch.jobs, needsWeights)) {
    estimateWithoutWeights(*global_, batch);
    return;
  }
  const std::span<KrigingSolution> solutions = solver_.solve(batch);
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    const Job& job = batch.jobs[i];
    KrigingSolution& solution = solutions[i];
    if (solution.weights.empty()) continue;
    if (afterReset_ && std::ranges::min(solution.weights) < 0) {
      batch.monitor.stopIfCancelled();
      resetNegativeWeights(solution.weights);
      afterReset_->compute({&job, 1}, {&solution, 1});
    }
    const WeightedGrade::Result result = grade_.of(job, solution.weights, batch.tally);
    double* out = job.bands;
    *out++ = result.grade;
    *out++ = solution.moments.errorVariance();
    writeKrigingDiagnostics(job, solution, *solver_.setup());
    if (local_) {
      if (!local_->assign(job, solution.weights)) continue;
      out = local_->writeSummary(out);
    }
    out = grade_.writeThickness(result, out);
    if (local_) local_->writeRequest(request, out);
  }
}

}  // namespace orestat
