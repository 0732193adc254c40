#include "geostat/base/sparse_least_squares.h"

#include <Eigen/SparseCholesky>

namespace orestat {

std::vector<double> sparseLeastSquares(const std::vector<SparseTerm>& terms,
                                       const std::vector<double>& targets, std::size_t unknowns) {
  std::vector<Eigen::Triplet<double>> triplets;
  triplets.reserve(terms.size());
  for (const SparseTerm& term : terms) {
    triplets.emplace_back(static_cast<int>(term.unknown), static_cast<int>(term.equation),
                          term.factor);
  }
  const auto equations = static_cast<Eigen::Index>(targets.size());
  Eigen::SparseMatrix<double> transposed(static_cast<Eigen::Index>(unknowns), equations);
  transposed.setFromTriplets(triplets.begin(), triplets.end());
  const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> normal(transposed *
                                                                  transposed.transpose());
  const Eigen::VectorXd sums =
      transposed * Eigen::Map<const Eigen::VectorXd>(targets.data(), equations);
  const Eigen::VectorXd solution = normal.solve(sums);
  return {solution.begin(), solution.end()};
}

}  // namespace orestat
