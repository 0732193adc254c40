#pragma once

#include "geostat/samples/samples.h"

namespace orestat {

enum class CapMethod { kKrigeHawkins, kPercentile, kFixed };

struct CapOptions {
  CapMethod method = CapMethod::kKrigeHawkins;
  std::size_t neighbours = 12;
  /// Judges a sample by its own neighbourhood's variance, not by the mean of all of them.
  bool ownVariance = false;
  double percentile = 99;
  std::optional<double> cap{};
};

/// The samples with their outliers cut back.
Samples capOutliers(Samples samples, const CapOptions& options, Monitor& monitor);

struct CapEffect {
  std::size_t outliers = 0;
  /// As a share of the metal, by the samples' weights and thicknesses.
  double metalRemoved = 0;
};

CapEffect effectOfCapping(const Samples& before, const Samples& after);

}  // namespace orestat
