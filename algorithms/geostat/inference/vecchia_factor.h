#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "geostat/search/sequential_path.h"
#include "geostat/variogram/batch_variogram.h"

namespace orestat {

/// The pairs of sites in a path's neighbourhoods. Each is in about ten of them, so a factor that is
/// built again and again finds each pair's covariance once. Its memory suits a few thousand sites.
struct PathPairs {
  explicit PathPairs(const SequentialPath& path);

  [[nodiscard]] std::span<const std::uint32_t> triangleAt(std::size_t step) const {
    return std::span(triangles).subspan(starts[step], starts[step + 1] - starts[step]);
  }

  std::vector<PairStep> distinct;
  /// Each step's triangle in turn, as indices into `distinct`.
  std::vector<std::uint32_t> triangles;
  std::vector<std::size_t> starts{0};
};

/// Vecchia's approximation to the inverse Cholesky factor of the samples' covariance matrix: each
/// sample is predicted from its earlier neighbours alone, so the cost follows the number of
/// samples. All values are in the order of the path, which must outlive the factor.
class VecchiaFactor {
 public:
  /// The path's `pairs` only make it quicker.
  VecchiaFactor(const SequentialPath& path, const BatchVariogram& variogram, const Monitor& monitor,
                const PathPairs* pairs = nullptr);

  /// Each sample's error of prediction over its standard deviation. If the values have this
  /// variogram and a mean of 0, the results are independent and standard normal.
  [[nodiscard]] std::vector<Floats> whitened(const std::vector<Floats>& values) const;
  /// Of the covariance matrix.
  [[nodiscard]] double logDeterminant(std::size_t lane) const { return logDeterminants_[lane]; }
  /// How much a step's whitened value changes for each unit of its own value.
  [[nodiscard]] const Floats& ownEffect(std::size_t step) const { return inverseDeviations_[step]; }
  /// How much it changes for each unit of the value of its neighbour of this rank.
  [[nodiscard]] Floats neighbourEffect(std::size_t step, std::size_t rank) const {
    return Floats{} - weights_[step * path_->mostNeighbours() + rank] * inverseDeviations_[step];
  }

  /// Takes the lanes that are marked from a factor on the same path.
  void adopt(const VecchiaFactor& other, const std::array<bool, kBatch>& lanes);

 private:
  const SequentialPath* path_;
  std::vector<Floats> weights_;
  std::vector<Floats> inverseDeviations_;
  std::array<double, kBatch> logDeterminants_{};
};

}  // namespace orestat
