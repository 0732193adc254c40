#pragma once

#include <array>
#include <cstdint>

#include "geostat/base/floats.h"
#include "geostat/base/random.h"

namespace orestat {

/// Random numbers one after another, for a Markov chain. Streams of one seed are independent.
class RandomStream {
 public:
  RandomStream(std::uint64_t seed, std::uint64_t stream) : random_(seed), stream_(stream) {}

  /// On the open interval (0, 1).
  double uniform();
  double normal();
  /// Standard normal, given that it lies between the bounds, which may be infinite.
  double normalBetween(double low, double high);
  /// Chi-squared, with at least one degree of freedom.
  double chiSquared(double freedom);

 private:
  Random random_;
  std::uint64_t stream_;
  std::uint64_t counter_ = 0;
  std::array<double, 4> ready_{};
};

/// A standard normal number for each realisation of a batch, which depends only on its address.
/// With `arePaired` they come as inOppositePairs gives them.
Floats batchOfNormals(const Random& random, std::uint64_t site, std::uint64_t stream,
                      std::uint64_t batch, bool arePaired = false);

/// Every second lane becomes the negative of the one before. Each is still standard normal, but
/// their errors cancel in a mean, so a total depends far less on the seed.
inline Floats inOppositePairs(const Floats& independent) {
  Floats normals = independent;
  for (std::size_t lane = 1; lane < kBatch; lane += 2) normals[lane] = -normals[lane - 1];
  return normals;
}

}  // namespace orestat
