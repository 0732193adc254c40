#include "geostat/base/sparse_least_squares.h"

#include <Eigen/SparseCholesky>

namespace orestat {

struct SparseLeastSquares::Factors {
  Eigen::SparseMatrix<double> transposed;
  Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> normal;
};

SparseLeastSquares::SparseLeastSquares(const std::vector<Term>& terms, std::size_t equations,
                                       std::size_t unknowns)
    : factors_(std::make_unique<Factors>()) {
  std::vector<Eigen::Triplet<double>> triplets;
  triplets.reserve(terms.size());
  for (const Term& term : terms) {
    triplets.emplace_back(static_cast<int>(term.unknown), static_cast<int>(term.equation),
                          term.factor);
  }
  Eigen::SparseMatrix<double>& transposed = factors_->transposed;
  transposed.resize(static_cast<Eigen::Index>(unknowns), static_cast<Eigen::Index>(equations));
  transposed.setFromTriplets(triplets.begin(), triplets.end());
  factors_->normal.compute(transposed * transposed.transpose());
}

SparseLeastSquares::~SparseLeastSquares() = default;

std::vector<double> SparseLeastSquares::solve(const std::vector<double>& targets) const {
  const Eigen::VectorXd sums =
      factors_->transposed *
      Eigen::Map<const Eigen::VectorXd>(targets.data(), static_cast<Eigen::Index>(targets.size()));
  const Eigen::VectorXd unknowns = factors_->normal.solve(sums);
  return {unknowns.begin(), unknowns.end()};
}

}  // namespace orestat
