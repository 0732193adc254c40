#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>
#include <vector>

#include "geostat/estimate/engine.h"
#include "geostat/simulation/domain_model.h"

namespace orestat {

struct SimulationOptions {
  std::size_t realisations = 1;
  std::uint64_t seed = 1;
  /// The realisations wait here, so memory does not grow with their number.
  std::filesystem::path scratchFile;
};

/// The simulated values of targets, in a file: batch by batch, and within a batch target by target.
/// The file is open only while it is written or read, so there can be any number of these.
class Realisations {
 public:
  /// Every domain that has variables has the same ones. The targets of the others get no values.
  /// One seed gives the same bits on any number of threads.
  Realisations(const std::vector<DomainModel>& domains, const std::vector<const Target*>& targets,
               const SimulationOptions& options, Monitor& monitor);

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] std::size_t variables() const { return variables_; }
  /// For each target in turn and each of its variables, all the realisations.
  [[nodiscard]] std::vector<float> read(std::size_t firstTarget, std::size_t targets) const;

 private:
  std::size_t count_;
  std::size_t targets_;
  std::size_t variables_ = 0;
  std::filesystem::path file_;
};

/// Takes a tile, and all the realisations of its first target, then of the next.
using RealisationSink = std::function<void(Tile&, std::vector<double>& realisations)>;

/// Simulates one variable on every target. The tiles then go through `plan` as usual, and reach
/// the sink with their realisations, which are empty wherever the estimate is.
Tally simulateTiles(const Plan& plan, const std::vector<DomainModel>& domains,
                    const SimulationOptions& options, const TileSource& source,
                    const RealisationSink& sink, Monitor& monitor);

/// Writes the mean, the variance and the request's bands. Sorts the values.
void summariseRealisations(std::span<double> values, const DistributionRequest& request,
                           double* bands);

}  // namespace orestat
