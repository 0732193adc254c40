#pragma once

#include "geostat/kriging/drift_support.h"
#include "geostat/kriging/linear_kriging.h"
#include "geostat/search/neighbour_search.h"

namespace orestat {

/// Linear kriging with a drift. Where the search's neighbours support the drift, it is plain
/// universal kriging. Where they barely do, as along one line of samples, the same search is run
/// on ever fewer of the samples, which reaches ever farther within its radius, and what it finds is
/// added. A target whose drift is still in great doubt stays empty.
class UniversalKriging : public KrigingEstimator<UniversalKriging> {
 public:
  UniversalKriging(KrigingSolver solver, const SearchOptions& search, bool withThickness);

  [[nodiscard]] std::vector<std::string> bands() const override { return kriging_.bands(); }
  void estimate(const Batch& batch) override;

 private:
  /// A search among some of the samples.
  struct ThinnedSearch {
    NeighbourSearch search;
    /// The index among all the samples of each one that it holds.
    std::shared_ptr<const std::vector<std::uint32_t>> members;
  };

  /// Adds neighbours until the drift is supported or no search is left. Returns the doubt then.
  double widen(const Target& target, std::vector<std::uint32_t>& neighbours, double doubt);

  SharedSamples samples_;
  DriftSupport support_;
  LinearKriging kriging_;
  std::vector<ThinnedSearch> thinned_;

  std::vector<Job> jobs_;
  std::array<std::vector<std::uint32_t>, kBatchSize> widened_;
  Neighbours found_;
};

}  // namespace orestat
