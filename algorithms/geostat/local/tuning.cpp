#include "geostat/local/tuning.h"

namespace orestat {
namespace {

constexpr std::size_t kMostTested = 5000;

}  // namespace

PowerSweep sweepPowers(const SharedSamples& samples, InverseDistanceOptions options,
                       const SearchOptions& search, Monitor& monitor) {
  Silent silent(monitor);
  options.realisations = 0;
  PowerSweep sweep;
  const auto errorAt = [&](double power) {
    options.power = power;
    const Plan plan{{{samples, search, std::make_shared<InverseDistance>(samples, options)}}};
    const double rmse = crossValidate(plan, silent, {kMostTested}).summary().rmse;
    sweep.errors.push_back({power, rmse});
    return rmse;
  };
  double least = errorAt(sweep.best);
  for (int quarters = 2; quarters <= 24; ++quarters) {
    if (quarters == 8) continue;
    const double rmse = errorAt(quarters / 4.0);
    if (!(rmse < least * (1 - 1e-9))) continue;
    least = rmse;
    sweep.best = quarters / 4.0;
  }
  std::ranges::sort(sweep.errors, {}, &Point::x);
  return sweep;
}

std::shared_ptr<const Calibration> calibrate(const DomainPlan& plan, const Samples& declustered,
                                             Monitor& monitor) {
  constexpr std::size_t kFewest = 20;
  Silent silent(monitor);
  const Validation validation = crossValidate({{plan}}, silent, {kMostTested});
  const std::vector<double> medians = validation.estimates.band("median");
  const std::vector<double> deviations = validation.estimates.band("cond_sd");
  Distribution errors;
  for (std::size_t i = 0; i < medians.size(); ++i) {
    const Sample& sample = validation.samples[i];
    if (deviations[i] > 0)
      errors.add((sample.value - medians[i]) / deviations[i],
                 sampleAt(declustered, sample.at)->weight);
  }
  if (errors.atoms().size() < kFewest) {
    throw Error(
        i18n("Calibration needs %1 left-out samples whose neighbours differ, and there are %2. "
             "Turn CALIBRATE off.",
             kFewest, errors.atoms().size()));
  }
  errors.finish();
  const Distribution grades(valuesOf(declustered));
  monitor.info(
      i18n("Quantiles are calibrated: the 16-84% interval runs from %1 to %2 times cond_sd about "
           "the median.",
           formatNumber(errors.quantile(0.16) - errors.quantile(0.5), 3),
           formatNumber(errors.quantile(0.84) - errors.quantile(0.5), 3)));
  return std::make_shared<const Calibration>(errors, grades.lowest(), grades.highest());
}

}  // namespace orestat
