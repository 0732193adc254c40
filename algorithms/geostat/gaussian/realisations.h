#pragma once

#include <filesystem>

#include "geostat/estimate/engine.h"
#include "geostat/gaussian/normal_scores.h"
#include "geostat/variogram/model.h"

namespace orestat {

/// What one domain is simulated with. Without scores it stays empty.
struct SimulationDomain {
  SharedSamples scores{};
  std::shared_ptr<const ScoreTable> table{};
  /// With a sill of 1.
  VariogramModel model{};
  SearchOptions search{};
};

struct Simulation {
  std::vector<SimulationDomain> domains;
  std::size_t realisations = 1;
  std::uint64_t seed = 1;
  /// The realisations wait here, so memory does not grow with their number.
  std::filesystem::path scratchFile;
};

/// Takes a tile, and all the realisations of its first target, then of the next.
using RealisationSink = std::function<void(Tile&, std::vector<double>& realisations)>;

/// Simulates every target's points and averages them. The tiles then go through `plan` as usual,
/// and reach the sink with their realisations, which are empty wherever the estimate is.
Tally simulateTiles(const Plan& plan, const Simulation& simulation, const TileSource& source,
                    const RealisationSink& sink, Monitor& monitor);

/// The k-th smallest of n values is the quantile k / (n + 1). The values are sorted.
double quantileOfSorted(std::span<const double> values, double p);

/// Writes the mean, the variance and the request's bands. Sorts the values.
void summariseRealisations(std::span<double> values, const DistributionRequest& request,
                           double* bands);

}  // namespace orestat
