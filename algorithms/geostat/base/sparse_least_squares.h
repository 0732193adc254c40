#pragma once

#include <cstddef>
#include <vector>

namespace orestat {

struct SparseTerm {
  std::size_t equation;
  std::size_t unknown;
  double factor;
};

/// The unknowns that come closest to giving each equation its target, by Eigen. Each equation holds
/// only a few of them, and together the equations must fix them all.
std::vector<double> sparseLeastSquares(const std::vector<SparseTerm>& terms,
                                       const std::vector<double>& targets, std::size_t unknowns);

}  // namespace orestat
