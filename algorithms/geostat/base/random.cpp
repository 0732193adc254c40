#include "geostat/base/random.h"

#include <Random123/philox.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "geostat/base/numbers.h"

namespace orestat {

std::array<double, 4> Random::uniforms(std::uint64_t a, std::uint64_t b, std::uint64_t c) const {
  const auto bits = r123::Philox4x64()({{a, b, c, 0}}, {{seed_, 0}});
  std::array<double, 4> numbers{};
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    numbers[i] = (real(bits[i] >> 12U) + 0.5) * 0x1p-52;
  }
  return numbers;
}

std::array<double, 4> Random::normals(std::uint64_t a, std::uint64_t b) const {
  std::array<double, 4> numbers = uniforms(a, b, 1);
  for (std::size_t i = 0; i < numbers.size(); i += 2) {  // Box-Muller
    const double radius = std::sqrt(-2 * std::log(numbers[i]));
    const double angle = 2 * kPi * numbers[i + 1];
    numbers[i] = radius * std::cos(angle);
    numbers[i + 1] = radius * std::sin(angle);
  }
  return numbers;
}

std::vector<std::size_t> Random::choose(std::size_t count, std::size_t size) const {
  std::vector<std::size_t> order(size);
  std::iota(order.begin(), order.end(), 0);
  count = std::min(count, size);
  for (std::size_t i = 0; i < count; ++i) {
    const auto step = static_cast<std::size_t>(uniforms(i, 0, 2)[0] * real(size - i));
    std::swap(order[i], order[i + step]);
  }
  order.resize(count);
  return order;
}

}  // namespace orestat
