#pragma once

#include <cstddef>
#include <memory>
#include <vector>

namespace orestat {

/// Least squares in many unknowns, of which each equation holds a few. The equations are
/// factorised once, by Eigen, and then serve any right-hand side.
class SparseLeastSquares {
 public:
  struct Term {
    std::size_t equation;
    std::size_t unknown;
    double factor;
  };

  /// The equations must fix every unknown. Terms in one place add up.
  SparseLeastSquares(const std::vector<Term>& terms, std::size_t equations, std::size_t unknowns);
  SparseLeastSquares(const SparseLeastSquares&) = delete;
  SparseLeastSquares& operator=(const SparseLeastSquares&) = delete;
  ~SparseLeastSquares();

  /// The unknowns that come closest to giving each equation its target.
  [[nodiscard]] std::vector<double> solve(const std::vector<double>& targets) const;

 private:
  struct Factors;
  std::unique_ptr<Factors> factors_;
};

}  // namespace orestat
