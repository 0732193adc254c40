#include "geostat/kriging/indicator_kriging.h"

namespace orestat {
namespace {

/// Carries a value from one rising scale of class ends to another; both start from 0.
double carry(double value, const std::vector<double>& from, const std::vector<double>& to) {
  const auto k =
      std::min<std::size_t>(std::ranges::lower_bound(from, value) - from.begin(), from.size() - 1);
  const double fromLow = k > 0 ? from[k - 1] : 0;
  const double along = from[k] > fromLow ? (value - fromLow) / (from[k] - fromLow) : 0;
  return std::lerp(k > 0 ? to[k - 1] : 0, to[k], along);
}

}  // namespace

Samples indicatorsOf(const Samples& samples, double threshold) {
  return withValues(samples, [&](double grade) { return grade <= threshold ? 1.0 : 0.0; });
}

void correctOrder(std::span<double> cumulative) {
  std::vector<double> upward;
  for (double& value : cumulative) {
    value = std::clamp(value, 0.0, 1.0);
    upward.push_back(upward.empty() ? value : std::max(upward.back(), value));
  }
  double downward = 1;
  for (std::size_t k = cumulative.size(); k-- > 0;) {
    downward = std::min(downward, cumulative[k]);
    cumulative[k] = (upward[k] + downward) / 2;
  }
}

IndicatorKriging::IndicatorKriging(SharedSamples declustered, std::vector<double> thresholds,
                                   std::vector<KrigingSolver> solvers)
    : samples_(std::move(declustered)),
      thresholds_(std::move(thresholds)),
      solvers_(std::move(solvers)) {
  Classes classes;
  const Distribution all(*samples_);
  auto atom = all.atoms().begin();
  double below = 0;
  for (std::size_t k = 0; k <= thresholds_.size(); ++k) {
    Distribution part;
    for (; atom != all.atoms().end() && (k == thresholds_.size() || atom->value <= thresholds_[k]);
         ++atom) {
      part.add(atom->value, atom->probability);
      below = atom + 1 == all.atoms().end() ? 1 : below + atom->probability;
      classes.grades.push_back(atom->value);
      classes.cumulative.push_back(below);
    }
    part.finish();
    classes.shares.push_back(below);
    classes.means.push_back(part.mean());
    classes.variances.push_back(part.variance());
  }
  classes_ = std::make_shared<const Classes>(std::move(classes));
}

std::vector<std::string> IndicatorKriging::bands() const {
  std::vector<std::string> names{"estimate", "variance"};
  append(names, request.bands());
  return names;
}

void IndicatorKriging::estimate(const Batch& batch) {
  std::span<const KrigingSolution> solutions;
  for (auto& cumulative : cumulative_) cumulative.assign(thresholds_.size() + 1, 1.0);
  for (std::size_t k = 0; k < thresholds_.size(); ++k) {
    if (k < solvers_.size()) solutions = solvers_[k].solve(batch);
    for (std::size_t i = 0; i < solutions.size(); ++i) {
      const Job& job = batch.jobs[i];
      double sum = solutions[i].weights.empty() ? kNoValue : 0;
      for (std::size_t j = 0; j < solutions[i].weights.size(); ++j) {
        sum += (*samples_)[job.neighbours[j]].value <= thresholds_[k] ? solutions[i].weights[j] : 0;
      }
      cumulative_[i][k] = sum;
      if (k == solvers_.size() / 2)
        writeKrigingDiagnostics(job, solutions[i], *solvers_[k].setup());
    }
  }
  const std::vector<double>& shares = classes_->shares;
  for (std::size_t i = 0; i < batch.jobs.size(); ++i) {
    const Job& job = batch.jobs[i];
    std::vector<double>& cumulative = cumulative_[i];
    if (const auto place = sampleUnderTarget(*samples_, job)) {
      request.writeCertain((*samples_)[job.neighbours[*place]].value, job.bands);
      continue;
    }
    correctOrder(cumulative);
    for (std::size_t k = 0; k < cumulative.size(); ++k) {  // a class without samples has no chance
      if (shares[k] == (k > 0 ? shares[k - 1] : 0)) cumulative[k] = k > 0 ? cumulative[k - 1] : 0;
      if (shares[k] == 1) cumulative[k] = 1;
    }
    write(cumulative, job.bands);
  }
}

double IndicatorKriging::shareAtMost(double grade) const {
  const auto count = std::ranges::upper_bound(classes_->grades, grade) - classes_->grades.begin();
  return count > 0 ? classes_->cumulative[count - 1] : 0;
}

void IndicatorKriging::write(const std::vector<double>& cumulative, double* out) const {
  const Classes& classes = *classes_;
  const auto chance = [&](std::size_t k) {
    return cumulative[k] - (k > 0 ? cumulative[k - 1] : 0);
  };
  double mean = 0;
  for (std::size_t k = 0; k < cumulative.size(); ++k) mean += chance(k) * classes.means[k];
  double variance = 0;
  for (std::size_t k = 0; k < cumulative.size(); ++k) {
    variance += chance(k) * (classes.variances[k] + square(classes.means[k] - mean));
  }
  *out++ = mean;
  *out++ = variance;
  for (const double cutoff : request.cutoffs)
    *out++ = 1 - carry(shareAtMost(cutoff), classes.shares, cumulative);
  for (const double percent : request.quantiles) {
    const double share = carry(percent / 100, cumulative, classes.shares);
    const auto rank =
        std::ranges::lower_bound(classes.cumulative, share) - classes.cumulative.begin();
    *out++ = classes.grades[std::min<std::size_t>(rank, classes.grades.size() - 1)];
  }
}

}  // namespace orestat
