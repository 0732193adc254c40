#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace orestat {

/// Counter-based random numbers (Philox): a draw is a function of the seed and of its address,
/// so it is the same on any thread, in any order, with any standard library.
class Random {
 public:
  explicit Random(std::uint64_t seed) : seed_(seed) {}

  /// Four numbers, uniform on the open interval (0, 1).
  [[nodiscard]] std::array<double, 4> uniforms(std::uint64_t a, std::uint64_t b = 0,
                                               std::uint64_t c = 0) const;
  [[nodiscard]] std::array<double, 4> normals(std::uint64_t a, std::uint64_t b = 0) const;
  /// `count` of the indices below `size`, in random order.
  [[nodiscard]] std::vector<std::size_t> choose(std::size_t count, std::size_t size) const;

 private:
  std::uint64_t seed_;
};

}  // namespace orestat
