#pragma once

#include "geostat/simd/kernels.h"

// Triangular solves in which one factor serves many targets. They are blocked like a matrix
// product, so that a factor too large for the cache is read once for all the targets. Each lane's
// sums still run in index order, whatever shares the call.
namespace orestat::simd {

/// Rows are worked on this many at a time, so a multiple of it is quickest.
inline constexpr std::size_t kStripRows = 6;

/// L D L' factors, row after row: L below the diagonal and 1/D on it.
struct SharedTriangle {
  const double* values = nullptr;
  std::size_t size = 0;
  /// Only these first columns are eliminated. In the others, L must hold zeros.
  std::size_t pivots = size;
};

/// Right-hand sides, each for kLanes targets, that start `stride` rows apart.
struct Vectors {
  Lanes* first = nullptr;
  std::size_t count = 1;
  std::size_t stride = 0;
};

/// vectors = inverse(L) * vectors, where the rows before `firstRow` are solved already.
void substituteForward(const SharedTriangle& factors, const Vectors& vectors,
                       std::size_t firstRow = 0);
/// Divides the pivots' rows by D, and solves with L'. Any later rows are solved already.
void substituteBackward(const SharedTriangle& factors, const Vectors& vectors);

/// A symmetric matrix by its upper triangle, in rows whose length is a multiple of kLanes.
struct UpperTriangle {
  double* values = nullptr;
  std::size_t size = 0;
  std::size_t stride = 0;
};

/// Eliminates the first `pivots` rows. Their columns of L and 1/D go to `factors`, and the other
/// rows of the matrix become the Schur complement.
void eliminate(const UpperTriangle& matrix, std::size_t pivots, double* factors);

}  // namespace orestat::simd
