#pragma once

#include <bit>
#include <cstdint>

// A rank key orders neighbours by one integer comparison: the squared distance, rounded to 28
// bits, above the sample's index. Distances that differ only by round-off (about nine digits
// agree) thus tie, wherever the origin is, and ties go to the lower index: by x, then y.
namespace orestat {

inline constexpr std::int64_t kIndexMask = (std::int64_t{1} << 24) - 1;
inline constexpr std::int64_t kHalfStep = std::int64_t{1} << 23;

inline std::int64_t rankKey(double squaredDistance, std::int64_t index) {
  return ((std::bit_cast<std::int64_t>(squaredDistance) + kHalfStep) & ~kIndexMask) | index;
}

/// No key of a point within `radius` is above this.
inline std::int64_t keyLimit(double radius) { return rankKey(radius * radius, kIndexMask); }

inline std::uint32_t indexOfKey(std::int64_t key) {
  return static_cast<std::uint32_t>(key & kIndexMask);
}

inline double squaredDistanceOfKey(std::int64_t key) {
  return std::bit_cast<double>(key & ~kIndexMask);
}

}  // namespace orestat
