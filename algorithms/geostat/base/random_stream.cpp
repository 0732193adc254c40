#include "geostat/base/random_stream.h"

#include <algorithm>
#include <cmath>

#include "geostat/base/normal.h"
#include "geostat/base/numbers.h"

namespace orestat {
namespace {

/// Keeps these addresses apart from all others that Random is asked for.
constexpr std::uint64_t kChainAddress = 4;
constexpr std::uint64_t kFirstBatchAddress = 5;

}  // namespace

double RandomStream::uniform() {
  if (counter_ % ready_.size() == 0) ready_ = random_.uniforms(counter_, stream_, kChainAddress);
  return ready_[counter_++ % ready_.size()];
}

double RandomStream::normal() { return normalQuantile(uniform()); }

double RandomStream::normalBetween(double low, double high) {
  // The lower tail's probabilities keep their precision, so an interval above 0 is mirrored.
  if (low > 0) return -normalBetween(-high, -low);
  const double from = std::isinf(low) ? 0 : normalCdf(low);
  const double to = std::isinf(high) ? 1 : normalCdf(high);
  if (!(to > 1e-290)) return std::max(low, high - std::log(uniform()) / high);
  return std::clamp(normalQuantile(from + uniform() * (to - from)), std::max(low, -40.0),
                    std::min(high, 9.0));
}

// Marsaglia and Tsang's method. The standard library's differs from one library to the next.
double RandomStream::chiSquared(double freedom) {
  if (freedom < 2) return chiSquared(freedom + 2) * std::pow(uniform(), 2 / freedom);
  const double d = freedom / 2 - 1.0 / 3;
  while (true) {
    const double x = normal();
    const double v = std::pow(1 + x / std::sqrt(9 * d), 3);
    if (v > 0 && std::log(uniform()) < x * x / 2 + d - d * v + d * std::log(v)) return 2 * d * v;
  }
}

// Box and Muller's method. Each uniform number has bits enough for both its radius and its angle.
Floats batchOfNormals(const Random& random, std::uint64_t site, std::uint64_t stream,
                      std::uint64_t batch, bool arePaired) {
  const std::array<double, 4> uniforms = random.uniforms(site, stream, kFirstBatchAddress + batch);
  Floats normals{};
  for (std::size_t i = 0; i < uniforms.size(); i += arePaired ? 2 : 1) {
    const auto bits = static_cast<std::int64_t>(uniforms[i] * 0x1p52);
    const float radius =
        std::sqrt(-2 * std::log((static_cast<float>(bits >> 24) + 0.5F) * 0x1p-28F));
    const float angle = static_cast<float>(bits & 0xffffff) * static_cast<float>(2 * kPi * 0x1p-24);
    normals[2 * i] = radius * std::cos(angle);
    normals[2 * i + (arePaired ? 2 : 1)] = radius * std::sin(angle);
  }
  return arePaired ? inOppositePairs(normals) : normals;
}

}  // namespace orestat
