#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "geostat/search/sequential_path.h"
#include "geostat/search/target.h"
#include "geostat/simulation/conditioning.h"
#include "geostat/simulation/domain_model.h"

namespace orestat {

/// Simulates one domain's variables on its targets.
///
/// Each variable's field is first simulated without the samples and without its nugget, along a
/// sequential path. Kriging then conditions it. Its scores become values at each of a target's
/// points, and these are averaged. The model and the targets must outlive the simulator.
class DomainSimulator {
 public:
  DomainSimulator(const DomainModel& model, std::vector<const Target*> targets, std::uint64_t seed,
                  Monitor& monitor);

  /// Whether all batches have the same variograms, so that simulating several at once saves work.
  [[nodiscard]] bool sharesVariograms() const;
  [[nodiscard]] std::size_t nodeCount() const { return nodes_.size(); }
  /// For each of `count` batches from `first`: each variable of the first target, then of the next.
  /// More than one needs sharesVariograms(). Any number of threads may call it.
  [[nodiscard]] std::vector<std::vector<Floats>> realise(std::size_t first, std::size_t count,
                                                         const Monitor& monitor) const;

 private:
  using Field = std::vector<Floats>;
  class Averager;

  /// Numbers the distinct places, the samples' first, and returns them.
  std::vector<Point> findSites(const std::vector<Point>& nodes, const Monitor& monitor);
  /// At each of a variable's sites, what its score lacks in a field that is by step of the path.
  [[nodiscard]] Field differencesFrom(const Field& unconditional, const SimulatedVariable& variable,
                                      std::size_t batch) const;
  /// For each batch, and within it each of some variables that share their unconditional field. By
  /// node, without the nugget, the mean and the regressors' parts.
  [[nodiscard]] std::vector<Field> conditional(const std::vector<std::size_t>& twins,
                                               std::size_t first, std::size_t count,
                                               const Monitor& monitor) const;

  const DomainModel& model_;
  std::vector<const Target*> targets_;
  Random random_;
  /// The points of each target in turn.
  Places nodes_;
  /// For each sample and then each node, its site. Those at one place share it.
  std::vector<std::uint32_t> sites_;
  /// Of each site's random numbers.
  std::vector<std::uint64_t> addresses_;
  std::optional<SequentialPath> path_;
  std::vector<std::uint32_t> stepOfSite_;
  std::vector<std::shared_ptr<const Conditioning>> conditionings_;
};

/// Refuses at once a simulation that would not fit in memory, or would never end.
void requireSimulationFits(double nodes, std::size_t neighbours);

}  // namespace orestat
