#pragma once

#include <span>
#include <vector>

#include "geostat/simd/batch_kriging.h"
#include "geostat/variogram/model.h"

namespace orestat {

/// The variograms of a batch of realisations, split into the nugget and the rest.
struct BatchVariogram {
  /// The models have sills, and the same shapes in the same order. One model serves every lane.
  explicit BatchVariogram(std::span<const VariogramModel> models);

  /// For assays, which carry the nugget.
  [[nodiscard]] simd::BatchKriging ofSamples() const { return {structures, nugget + jitter}; }
  /// For the field without its nugget.
  [[nodiscard]] simd::BatchKriging ofField() const { return {structures, jitter}; }

  std::vector<simd::BatchStructure> structures;
  Floats nugget{};
  /// A trace of noise that keeps close sites solvable in single precision.
  Floats jitter = Floats::all(1e-5);
};

}  // namespace orestat
