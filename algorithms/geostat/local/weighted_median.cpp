#include "geostat/local/weighted_median.h"

#include "geostat/local/inverse_distance.h"

namespace orestat {
namespace {

/// What the distance ratio adds to every distance, so that a sample at the centre of a block
/// does not silence the rest.
double addedDistance(std::span<const double> distances, const Support& support) {
  double nearest = kInfinity;
  double second = kInfinity;
  for (const double distance : distances) {
    second = std::min(second, std::max(nearest, distance));
    nearest = std::min(nearest, distance);
  }
  const bool central = support.isPoint() ? nearest == 0 : nearest < support.shorterSide / 2;
  return central && distances.size() > 1 ? second : 0;
}

}  // namespace

WeightedMedian::WeightedMedian(SharedSamples samples, WeightedMedianOptions options)
    : samples_(std::move(samples)),
      options_(std::move(options)),
      distance_(samples_, options_.ellipse),
      local_(samples_, false, options_.local) {
  if (options_.model) moments_.emplace(samples_, *options_.model);
}

std::vector<std::string> WeightedMedian::bands() const {
  std::vector<std::string> names{"estimate", "variance"};
  append(names, request.bands());
  return names;
}

void WeightedMedian::weigh(const Job& job, std::vector<double>& weights) {
  distance_.measure(job.target->at, job.neighbours, weights);
  for (double& value : weights) value = std::sqrt(value);
  const DistanceWeight kind = options_.distanceWeight;
  if (kind == DistanceWeight::kExponential) {
    const double nearest = std::ranges::min(weights);
    for (double& value : weights) value = std::exp(-options_.exponent * (value - nearest));
  } else {
    const bool ratio = kind == DistanceWeight::kRatio;
    const double added = ratio ? addedDistance(weights, *job.target->support) : 0;
    for (double& value : weights) value = square(value + added);
    toInversePowers(weights, ratio ? options_.exponent : kind == DistanceWeight::kInverse ? 1 : 2);
  }
  declusterWeights(*samples_, job, weights);
}

void WeightedMedian::estimate(const Batch& batch) {
  const auto solutions = std::span(solutions_).first(batch.jobs.size());
  for (std::size_t i = 0; i < solutions.size(); ++i) weigh(batch.jobs[i], solutions[i].weights);
  for (std::size_t first = 0; moments_ && first < solutions.size(); first += kLanes) {
    batch.monitor.stopIfCancelled();
    moments_->compute(batch.part(first, kLanes).jobs, solutions.subspan(first));
  }
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    const Job& job = batch.jobs[i];
    job.noteWeights(solutions[i].weights);
    local_.assign(job, solutions[i].weights);
    job.bands[0] = local_.median();
    if (moments_) job.bands[1] = solutions[i].moments.errorVariance();
    local_.writeRequest(request, job.bands + 2);
  }
}

}  // namespace orestat
