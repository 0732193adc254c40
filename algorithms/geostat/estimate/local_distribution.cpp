#include "geostat/estimate/local_distribution.h"

namespace orestat {
namespace {

constexpr std::size_t kCalibrationSteps = 1000;

}  // namespace

Calibration::Calibration(const Distribution& errors, double lowest, double highest)
    : lowest_(lowest), highest_(highest) {
  const double centre = errors.quantile(0.5);  // the median band stays as it is
  for (std::size_t i = 0; i <= kCalibrationSteps; ++i) {
    multiples_.push_back(errors.quantile(share(i, kCalibrationSteps)) - centre);
  }
}

double Calibration::quantile(double p, double median, double deviation) const {
  const double multiple = multiples_[static_cast<std::size_t>(std::lround(p * kCalibrationSteps))];
  return std::clamp(median + multiple * deviation, lowest_, highest_);
}

LocalDistribution::LocalDistribution(SharedSamples samples, bool withThickness,
                                     LocalOptions options)
    : samples_(std::move(samples)), withThickness_(withThickness), options_(std::move(options)) {}

bool LocalDistribution::assign(const Job& job, std::span<const double> weights) {
  grades_.clear();
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const Sample& sample = (*samples_)[job.neighbours[i]];
    grades_.add(sample.value, withThickness_ ? weights[i] * sample.thickness : weights[i]);
  }
  if (grades_.empty()) return false;
  grades_.finish();
  median_ = grades_.quantile(0.5, options_.rule);
  deviation_ = std::sqrt(grades_.variance());
  return true;
}

double LocalDistribution::quantile(double p) const {
  return options_.calibration ? options_.calibration->quantile(p, median_, deviation_)
                              : grades_.quantile(p, options_.rule);
}

double* LocalDistribution::writeSummary(double* out) const {
  *out++ = median_;
  *out++ = deviation_;
  *out++ = (quantile(0.84) - quantile(0.16)) / 2;
  return out;
}

double* LocalDistribution::writeRequest(const DistributionRequest& request, double* out) const {
  for (const double cutoff : request.cutoffs) *out++ = grades_.probabilityAbove(cutoff);
  for (const double percent : request.quantiles) *out++ = quantile(percent / 100);
  return out;
}

double LocalDistribution::draw(double uniform) const {
  return grades_.quantile(uniform, QuantileRule::kStep);
}

}  // namespace orestat
