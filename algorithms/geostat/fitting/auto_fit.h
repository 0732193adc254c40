#pragma once

#include "geostat/fitting/fit.h"

namespace orestat {

/// With fewer samples no variogram is fitted.
inline constexpr std::size_t kFewestToFit = 8;

/// Whatever is left empty is chosen from the data.
struct AutoFitOptions {
  std::optional<LagOptions> lags{};
  std::vector<Shape> shapes{};
  LagWeighting weighting{};
  FitMethod method = FitMethod::kLeastSquares;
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
};

/// Fits several models and lets cross-validation choose. A second structure, or anisotropy that
/// was not asked for by directions, must lower the error by more than chance would.
/// The samples are tidy and of one variable.
AutoFit fitAutomatically(std::span<const Sample> samples, const AutoFitOptions& options,
                         Monitor& monitor);

/// As many samples as a variogram needs, which bounds its time. Logs when that is not all.
Samples variogramSubsample(std::span<const Sample> samples, std::size_t most, Monitor& monitor);

/// The squared cross-validation errors of ordinary kriging with 24 neighbours, on at most
/// 2,000 of the samples.
std::vector<double> squaredErrors(const SharedSamples& samples, const VariogramModel& model,
                                  const Monitor& monitor);
double rootMean(const std::vector<double>& squares);

}  // namespace orestat
