#pragma once

#include "geostat/kriging/solver.h"

namespace orestat {

/// The moments of any weights under a model: the general estimation variance.
class WeightMoments {
 public:
  WeightMoments(SharedSamples samples, VariogramModel model);

  /// For up to kLanes jobs, reads each solution's weights and sets its moments.
  void compute(std::span<const Job> jobs, std::span<KrigingSolution> solutions);

 private:
  KrigingEquations equations_;
  std::array<std::vector<std::uint32_t>, kLanes> used_;
  std::vector<double> usedWeights_;
  std::vector<Lanes> weights_;
  std::vector<Lanes> row_;
};

}  // namespace orestat
