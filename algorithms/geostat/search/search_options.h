#pragma once

#include <cstddef>
#include <vector>

#include "geostat/samples/samples.h"

namespace orestat {

/// Which samples a target uses. A limit of 0 is no limit.
struct SearchOptions {
  /// For each variable.
  std::size_t maxSamples = 24;
  std::size_t minSamples = 1;
  /// Along the major axis.
  double radius = kInfinity;
  Anisotropy ellipse{};
  /// Equal slices of the ellipse, clockwise from its major axis.
  std::size_t sectors = 1;
  /// 0 shares `maxSamples` out evenly.
  std::size_t maxPerSector = 0;
  std::size_t maxPerHole = 0;
  /// Multiples of the radius, rising, tried in turn while there are too few samples.
  std::vector<double> passes{1.0};

  /// Throws an Error that names the parameter.
  void validate() const;
  [[nodiscard]] std::size_t sectorQuota() const;
  /// Whether every target gets every sample.
  [[nodiscard]] bool takesAll(const Samples& samples) const;
};

}  // namespace orestat
