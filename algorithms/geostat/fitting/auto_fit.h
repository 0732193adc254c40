#pragma once

#include "geostat/fitting/fit.h"

namespace orestat {

struct VariogramSummary;

/// With fewer samples no variogram is fitted.
inline constexpr std::size_t kFewestToFit = 8;

/// Whatever is left empty is chosen from the data.
struct AutoFitOptions {
  std::optional<LagOptions> lags{};
  std::vector<Shape> shapes{};
  LagWeighting weighting{};
  FitMethod method = FitMethod::kLeastSquares;
  /// The values are normal scores, whose model must level off at a sill of 1.
  bool areScores = false;
  /// The variogram of these samples' scores, where it has been drawn already.
  const VariogramSummary* drawn = nullptr;
};

struct FitCandidate {
  VariogramModel model;
  /// Of ordinary kriging, leaving out one fold at a time.
  double rmse = kNoValue;
};

struct AutoFit {
  VariogramModel model;
  /// What the model was fitted to.
  LagOptions lags;
  ExperimentalVariogram variogram;
  std::vector<FitCandidate> candidates;
  /// The model came from the likelihood, and so was not fitted to those lags.
  bool byLikelihood = false;
};

/// The model takes its shape from the likelihood of the values' scores, which skew, outliers and
/// infill drilling do not mislead. Least-squares fits to the lags are tried too, and replace it
/// only where cross-validation leaves no doubt; for values without skew the two are averaged.
/// Options that say how to fit the lags (structures, directions, weights or a method) leave only
/// those fits. The samples are tidy and of one variable.
AutoFit fitAutomatically(std::span<const Sample> samples, const AutoFitOptions& options,
                         Monitor& monitor);

/// Warns if a given model's variance over the samples' area is far from the values' own.
void checkSill(const VariogramModel& model, std::span<const Sample> samples, Monitor& monitor);

/// As many samples as a variogram needs, which bounds its time. Logs when that is not all.
Samples variogramSubsample(std::span<const Sample> samples, std::size_t most, Monitor& monitor);

/// The squared cross-validation errors of ordinary kriging with 24 neighbours, on at most
/// 2,000 of the samples.
std::vector<double> squaredErrors(const SharedSamples& samples, const VariogramModel& model,
                                  const Monitor& monitor);
double rootMean(const std::vector<double>& squares);

}  // namespace orestat
