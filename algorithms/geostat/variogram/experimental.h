#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geostat/geometry/grid.h"
#include "geostat/samples/samples.h"

namespace orestat {

enum class Measure { kClassical, kCressieHawkins, kPairwiseRelative, kCorrelogram };

struct LagOptions {
  /// Lag k holds the distances in (k * width, (k + 1) * width].
  double width = 1;
  std::size_t count = 15;
  /// Empty: all directions together.
  std::vector<double> azimuths{};
  /// Degrees to either side.
  double tolerance = 22.5;
  /// The farthest that a pair may lie to either side of the direction's line.
  double bandwidth = kInfinity;
  Measure measure = Measure::kClassical;

  friend bool operator==(const LagOptions&, const LagOptions&) = default;

  /// Lags that reach a third of the way across the samples, or less where they are so many that
  /// a first lag of that width would hide the shortest distances.
  static LagOptions suitedTo(std::span<const Sample> samples, std::size_t count = 15);
};

struct Lag {
  std::size_t number = 0;
  /// The mean over the pairs.
  double distance = 0;
  double gamma = 0;
  std::size_t pairs = 0;
  /// Multiplies its weight in a fit.
  double emphasis = 1;
};

struct Direction {
  std::optional<double> azimuth;
  /// Only those that hold pairs.
  std::vector<Lag> lags;
};

using ExperimentalVariogram = std::vector<Direction>;

/// The samples are tidy and of one variable. Here and below, steps follow their trend lines, and a
/// pair that a fault parts is left out.
ExperimentalVariogram experimentalVariogram(std::span<const Sample> samples,
                                            const LagOptions& options, Monitor& monitor);

/// From the locations that have both variables, by the classical measure.
ExperimentalVariogram crossVariogram(std::span<const Sample> first, std::span<const Sample> second,
                                     const LagOptions& options, Monitor& monitor);

/// The mean product of the two variables' deviations, in the place of gamma. It needs no shared
/// locations.
ExperimentalVariogram crossCovariance(std::span<const Sample> first, std::span<const Sample> second,
                                      const LagOptions& options, Monitor& monitor);

/// Gamma by separation, in cells one lag wide, with no separation at the centre.
struct VariogramMap {
  Grid grid;
  std::vector<double> gamma;
  std::vector<double> pairs;
};

VariogramMap variogramMap(std::span<const Sample> samples, const LagOptions& options,
                          Monitor& monitor);

}  // namespace orestat
