#pragma once

#include <array>
#include <cmath>
#include <cstddef>

namespace orestat {

/// How many realisations, or Markov chains, are worked on side by side.
inline constexpr std::size_t kBatch = 8;

/// One single-precision number for each realisation of a batch. Lanes never mix.
struct alignas(32) Floats {
  std::array<float, kBatch> values;

  static Floats all(double value) {
    Floats same{};
    same.values.fill(static_cast<float>(value));
    return same;
  }
  float& operator[](std::size_t lane) { return values[lane]; }
  float operator[](std::size_t lane) const { return values[lane]; }
  void set(std::size_t lane, double value) { values[lane] = static_cast<float>(value); }

  Floats& operator+=(const Floats& other) {
    for (std::size_t lane = 0; lane < kBatch; ++lane) values[lane] += other[lane];
    return *this;
  }
  Floats& operator-=(const Floats& other) {
    for (std::size_t lane = 0; lane < kBatch; ++lane) values[lane] -= other[lane];
    return *this;
  }
  Floats& operator*=(const Floats& other) {
    for (std::size_t lane = 0; lane < kBatch; ++lane) values[lane] *= other[lane];
    return *this;
  }
};

inline Floats operator+(const Floats& a, const Floats& b) { return Floats(a) += b; }
inline Floats operator-(const Floats& a, const Floats& b) { return Floats(a) -= b; }
inline Floats operator*(const Floats& a, const Floats& b) { return Floats(a) *= b; }

inline Floats squareRoot(const Floats& squares) {
  Floats roots{};
  for (std::size_t lane = 0; lane < kBatch; ++lane) roots[lane] = std::sqrt(squares[lane]);
  return roots;
}

}  // namespace orestat
