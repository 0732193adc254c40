#pragma once

#include <functional>
#include <optional>
#include <vector>

// Small dense linear algebra, by Eigen, whose headers are slow to compile and so stay in one file.
namespace orestat {

/// Stored column by column.
struct Matrix {
  Matrix(std::size_t rowCount, std::size_t columnCount)
      : rows(rowCount), columns(columnCount), values(rowCount * columnCount, 0.0) {}

  double& operator()(std::size_t row, std::size_t column) { return values[column * rows + row]; }
  double operator()(std::size_t row, std::size_t column) const {
    return values[column * rows + row];
  }

  std::size_t rows;
  std::size_t columns;
  std::vector<double> values;
};

double smallestEigenvalue(const Matrix& symmetric);
/// The eigenvector of that value.
std::vector<double> weakestAxis(const Matrix& symmetric);
/// The nearest matrix with no eigenvalue below `floor`.
Matrix withEigenvaluesAtLeast(const Matrix& symmetric, double floor);

/// The lower Cholesky factor, from the lower triangle. Where round-off makes a column repeat the
/// earlier ones, its pivot is kept just above 0; Eigen's factorisation would stop there.
Matrix choleskyOf(Matrix symmetric);

/// The x that minimises |a x - b|; nothing when the columns depend on each other.
std::optional<std::vector<double>> leastSquares(const Matrix& a, const std::vector<double>& b);
/// The same with no element of x negative. For a handful of columns.
std::vector<double> nonNegativeLeastSquares(const Matrix& a, const std::vector<double>& b);

using Residuals = std::function<std::vector<double>(const std::vector<double>& parameters)>;
/// Levenberg-Marquardt from `start`.
std::vector<double> minimiseSquares(const Residuals& residuals, std::vector<double> start);

}  // namespace orestat
