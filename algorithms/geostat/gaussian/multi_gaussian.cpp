#include "geostat/gaussian/multi_gaussian.h"

#include "geostat/base/normal.h"

namespace orestat {

MultiGaussian::MultiGaussian(KrigingSolver scores, std::shared_ptr<const ScoreTable> table)
    : solver_(std::move(scores)), table_(std::move(table)) {
  constexpr int kDraws = 200;
  for (int i = 0; i < kDraws; ++i) draws_.push_back(normalQuantile((i + 0.5) / kDraws));
}

std::vector<std::string> MultiGaussian::bands() const {
  std::vector<std::string> names{"estimate", "variance"};
  append(names, request.bands());
  return names;
}

void MultiGaussian::estimate(const Batch& batch) {
  // Only left-out samples need the bands: the realisations fill those of every other target.
  const bool validating = batch.jobs.front().target->leftOut != kNone;
  for (const Job& job : batch.jobs) job.bands[0] = 0;
  if (!validating && batch.jobs.front().diagnostics == nullptr) return;
  const std::span<const KrigingSolution> solutions = solver_.solve(batch);
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    const Job& job = batch.jobs[i];
    writeKrigingDiagnostics(job, solutions[i], *solver_.setup());
    if (!validating) continue;
    const double centre = solutions[i].estimate(*solver_.setup()->samples, job, 0);
    const double spread = std::sqrt(solutions[i].moments.errorVariance());
    Distribution grades;
    for (const double draw : draws_) grades.add(table_->gradeOf(centre + spread * draw), 1);
    grades.finish();
    double* out = job.bands;
    *out++ = grades.mean();
    *out++ = grades.variance();
    for (const double cutoff : request.cutoffs) *out++ = grades.probabilityAbove(cutoff);
    for (const double percent : request.quantiles)
      *out++ = table_->gradeOf(centre + spread * normalQuantile(percent / 100));
  }
}

}  // namespace orestat
