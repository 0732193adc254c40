#pragma once

#include "geostat/base/random.h"
#include "geostat/kriging/solver.h"

namespace orestat {

/// Sequential Gaussian simulation on one multi-grid path. Weights depend on places, not on
/// values, so they are solved once and serve every realisation.
class SequentialPath {
 public:
  static constexpr std::size_t kAtOnce = 8;
  using Values = std::array<float, kAtOnce>;

  /// `model` has a sill of 1. Each node uses the nearest of the samples and the earlier nodes.
  /// Paths with different `stream`s draw different numbers from one seed.
  SequentialPath(const Samples& scores, const std::vector<Point>& nodes,
                 const VariogramModel& model, const SearchOptions& search, std::uint64_t seed,
                 std::uint64_t stream, Monitor& monitor);

  /// Where a node's value is. Nodes at one place share it, with each other or with a sample.
  [[nodiscard]] std::uint32_t slotOf(std::size_t node) const { return slots_[node]; }

  /// The scores of the realisations from kAtOnce * `batch`, by slot.
  [[nodiscard]] std::vector<Values> realise(std::size_t batch, const Monitor& monitor) const;

 private:
  struct Link {
    std::uint32_t slot;
    float weight;
  };

  /// Returns the samples followed by the distinct nodes, in the order of the path.
  Samples layOut(const Samples& scores, const std::vector<Point>& nodes, const Monitor& monitor);
  void keep(const Job& job, const KrigingSolution& solution);
  void solveWeights(const SharedSamples& sites, const VariogramModel& model,
                    const SearchOptions& search, Monitor& monitor);

  Random random_;
  std::uint64_t stream_;
  std::vector<float> sampleScores_;
  std::size_t linksPerStep_;
  std::vector<std::uint32_t> slots_;
  /// For each step of the path; unused links have no weight.
  std::vector<Link> links_;
  std::vector<float> deviations_;
};

/// Refuses at once a simulation whose weights would not fit in memory.
void requireSimulationFits(double nodes, std::size_t neighbours);

}  // namespace orestat
