#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "geostat/geometry/point.h"
#include "geostat/simd/shape.h"

// The inner loops, in SIMD through Highway, which picks the instruction set at run time.
//
// Kriging systems are too small to vectorise well one at a time, so eight targets are solved
// side by side, one in each lane. Lanes never mix and every sum runs in index order: a target's
// bits do not depend on which targets share its batch.
namespace orestat {

inline constexpr std::size_t kLanes = 8;

struct alignas(64) Lanes {
  std::array<double, kLanes> values;

  static Lanes all(double value) {
    return {{value, value, value, value, value, value, value, value}};
  }
  double& operator[](std::size_t lane) { return values[lane]; }
  double operator[](std::size_t lane) const { return values[lane]; }
  Lanes& operator+=(const Lanes& other) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) values[lane] += other[lane];
    return *this;
  }
  Lanes& operator-=(const Lanes& other) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) values[lane] -= other[lane];
    return *this;
  }
};

struct LanePoint {
  Lanes x;
  Lanes y;

  void set(std::size_t lane, Point point) {
    x[lane] = point.x;
    y[lane] = point.y;
  }
};

/// Where a row starts in a lower triangle that is stored row after row.
constexpr std::size_t rowStart(std::size_t row) { return row * (row + 1) / 2; }

namespace simd {

/// One structure of a model, ready to evaluate.
struct Kernel {
  Shape shape;
  Metric metric;
  double exponent;
};

/// out[i] += sill * covariance(points[i] - from). Shapes without a sill give minus gamma.
void addCovariances(const Kernel& kernel, double sill, const LanePoint* points, std::size_t count,
                    const LanePoint& from, Lanes* out);

/// Overwrites a triangle with its L D L' factors: L below the diagonal and 1/D on it. `inverses`
/// gets 1/D too. With fewer `pivots` than rows, what is left becomes the Schur complement.
void factorise(Lanes* triangle, std::size_t size, Lanes* inverses, std::size_t pivots = SIZE_MAX);
/// Solves in place, each lane with its own factors.
void solve(const Lanes* factors, std::size_t size, Lanes* vector);
/// Only the first step of `solve`: vector = inverse(L) * vector.
void substituteForward(const Lanes* factors, std::size_t size, Lanes* vector);

Lanes dot(const Lanes* a, const Lanes* b, std::size_t count);
/// The sum of a[i] * b[i] * c[i].
Lanes dot(const Lanes* a, const Lanes* b, const Lanes* c, std::size_t count);

/// out[pass * count + i][lane] += weight * values[i] ^ (kLanes * pass + lane + 1), for
/// correlations.
void addPowers(const double* values, std::size_t count, double weight, std::size_t passes,
               Lanes* out);

/// Points to rank. The arrays are padded to a multiple of kLanes with points at infinity.
struct Candidates {
  std::vector<double> x;
  std::vector<double> y;
  std::vector<std::int64_t> index;
};

/// Writes, in order, the rank keys up to `limit`, and returns their number. `scratch` and `keys`
/// each hold 4 * kLanes more than the candidates.
std::size_t rankCandidates(const Candidates& candidates, Point query, std::int64_t limit,
                           std::int64_t* scratch, std::int64_t* keys);

/// The instruction sets that this machine can run, best first and the plain one last.
std::vector<std::string> instructionSets();
/// For tests and benchmarks. An empty name restores the automatic choice.
void useInstructionSet(const std::string& name);

}  // namespace simd
}  // namespace orestat
