#pragma once

namespace orestat {

enum class Shape { kNugget, kSpherical, kExponential, kGaussian, kHole, kLinear, kPower, kDeWijs };

constexpr bool hasSill(Shape shape) { return shape < Shape::kLinear; }

}  // namespace orestat
