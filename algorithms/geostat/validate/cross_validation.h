#pragma once

#include "geostat/estimate/engine.h"

namespace orestat {

struct ErrorSummary {
  std::size_t count = 0;
  double rmse = kNoValue;
  double mae = kNoValue;
  /// The mean of estimate minus observed.
  double bias = kNoValue;
};

/// Samples beside their estimates from the other folds.
struct Validation {
  Samples samples;
  std::vector<int> domains;
  Estimates estimates;

  /// Estimate minus observed; no value where there is no estimate.
  [[nodiscard]] std::vector<double> errors() const;
  [[nodiscard]] ErrorSummary summary() const;
};

struct ValidationOptions {
  /// For each domain; beyond it, a seeded subsample is tested (against all the samples).
  std::size_t mostSamples = SIZE_MAX;
  /// Completes the targets, as it does those of a grid.
  std::function<void(Tile&)> prepare{};
};

/// Any estimator: the samples become point targets that leave out their own fold.
Validation crossValidate(const Plan& plan, Monitor& monitor, const ValidationOptions& options = {});

/// How many left-out samples a central interval holds, against how many it claims to.
struct Coverage {
  double nominal;
  double observed;
  /// With each sample counted by the ground that it stands for, as blocks are.
  double declustered;
};

/// From the estimator's own quantiles if it has them, else from a normal error with its
/// variance. Empty if it has neither.
std::vector<Coverage> intervalCoverage(Plan plan, Monitor& monitor,
                                       const ValidationOptions& options);

}  // namespace orestat
