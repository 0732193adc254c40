#include "geostat/estimate/weighted_grade.h"

namespace orestat {

WeightedGrade::WeightedGrade(SharedSamples samples, bool withThickness, std::optional<Sample> mean)
    : samples_(std::move(samples)), withThickness_(withThickness), mean_(std::move(mean)) {
  if (mean_) lowest_ = highest_ = mean_->value;
  for (const Sample& sample : ofVariable(*samples_, 0)) {
    lowest_ = std::min(lowest_, sample.value);
    highest_ = std::max(highest_, sample.value);
  }
}

WeightedGrade::Sums WeightedGrade::termsOf(std::uint32_t sample) const {
  const Sample& own = (*samples_)[sample];
  const double thickness = withThickness_ ? own.thickness : 1;
  return {1, thickness, thickness * own.value};
}

WeightedGrade::Result WeightedGrade::of(const Job& job, std::span<const double> weights,
                                        Tally& tally) const {
  job.noteWeights(weights);
  Sums sums;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const Sample& sample = (*samples_)[job.neighbours[i]];
    const double weight = withThickness_ ? weights[i] * sample.thickness : weights[i];
    sums.weight += weights[i];
    sums.thickness += weight;
    sums.accumulation += weight * sample.value;
  }
  return of(sums, tally);
}

WeightedGrade::Result WeightedGrade::of(const Sums& sums, Tally& tally) const {
  Result result{0, sums.thickness, sums.accumulation};
  const double leftOver = 1 - sums.weight;
  if (mean_) {
    const double weight = withThickness_ ? leftOver * mean_->thickness : leftOver;
    result.thickness += weight;
    result.accumulation += weight * mean_->value;
  }
  result.grade = withThickness_ ? result.accumulation / result.thickness : result.accumulation;
  if (withThickness_ && !(result.thickness > 0)) {
    ++tally.noThickness;
    return {kNoValue, 0, 0};
  }
  // Where the body thins out, the ratio of two small estimates can be anything.
  if (const double least = std::min(lowest_, 0.0);
      withThickness_ && (result.grade < least || result.grade > highest_)) {
    result.grade = std::clamp(result.grade, least, highest_);
    result.accumulation = result.grade * result.thickness;
    return result;
  }
  const double roundOff = 1e-9 * std::max(std::abs(lowest_), std::abs(highest_));
  if (result.grade < lowest_ - roundOff || result.grade > highest_ + roundOff) {
    ++tally.overshot;
  } else {
    result.grade = std::clamp(result.grade, lowest_, highest_);
  }
  return result;
}

std::vector<std::string> WeightedGrade::thicknessBands() const {
  if (!withThickness_) return {};
  return {"thickness", "accumulation"};
}

double* WeightedGrade::writeThickness(const Result& result, double* out) const {
  if (withThickness_) {
    *out++ = result.thickness;
    *out++ = result.accumulation;
  }
  return out;
}

void resetNegativeWeights(std::span<double> weights) {
  double all = 0;
  double positive = 0;
  for (const double weight : weights) {
    all += weight;
    positive += std::max(weight, 0.0);
  }
  for (double& weight : weights) weight = weight > 0 ? weight * (all / positive) : 0;
}

}  // namespace orestat
