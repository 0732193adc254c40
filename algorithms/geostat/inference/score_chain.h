#pragma once

#include <array>
#include <vector>

#include "geostat/base/matrix.h"
#include "geostat/inference/censored_scores.h"
#include "geostat/inference/histogram_pieces.h"

namespace orestat {

/// A batch of Markov chains over one variable's histogram, mean and censored scores.
///
/// The scores are a mean, plus a slope times each regressor, plus a Gaussian field with a sill
/// of 1. Whoever holds the chains chooses the field's variogram, by `logLikelihoods` or otherwise.
/// All values are in the order of the path, which must outlive the chains.
class ScoreChain {
 public:
  /// A value that is not a number was not assayed, and its score is drawn like a censored one.
  /// `lowerBounds` is empty, or has for each such value what it exceeds, if anything.
  ScoreChain(const SequentialPath& path, const std::vector<double>& values, double ceiling,
             RandomStream& random, const std::vector<double>& lowerBounds = {});

  [[nodiscard]] double censoredShare() const { return share(censored_.count(), scores_.size()); }
  /// Each regressor has a value for each sample.
  void setRegressors(std::vector<std::vector<Floats>> regressors);

  /// Of a variogram, less a constant, with the mean, the slopes and the scores' scale integrated
  /// out.
  [[nodiscard]] std::array<double, kBatch> logLikelihoods(const VecchiaFactor& factor) const;
  /// Draws the histogram, then the mean and the slopes, then the censored scores.
  void advance(const VecchiaFactor& factor, const Monitor& monitor);

  [[nodiscard]] const std::vector<Floats>& scores() const { return scores_; }
  /// The mean and the slopes, for the regressors as they were given.
  [[nodiscard]] std::vector<Floats> coefficients() const;
  [[nodiscard]] ScoreTable table(std::size_t lane) const {
    return histogram_.tableFor(edges_[lane]);
  }

 private:
  /// For each lane, the Cholesky factor of the products of the whitened regressors and `columns`.
  [[nodiscard]] std::vector<Matrix> factoredProducts(
      const VecchiaFactor& factor, const std::vector<std::vector<Floats>>& columns) const;
  /// Of each piece, then of a score that is free, then of each that has a lower bound.
  [[nodiscard]] std::vector<CensoredScores::Bounds> bounds() const;
  [[nodiscard]] std::size_t pieceAt(std::size_t step, std::size_t lane) const;
  /// The factor by which each piece's width is multiplied. `chiSquare` draws their common scale.
  std::vector<double> drawStretches(const Matrix& products, double chiSquare, std::size_t lane);
  [[nodiscard]] double logSlopePrior(const std::vector<double>& logSlopes, std::size_t piece) const;
  /// Turns standard normal numbers in `coefficients_` into a draw of them.
  void solveCoefficients(const Matrix& products, const std::vector<double>& stretches,
                         std::size_t lane);
  void stretch(const std::vector<double>& stretches, std::size_t lane);

  RandomStream& random_;
  HistogramPieces histogram_;
  /// For each sample, its piece; or beyond the last, if it was not assayed.
  std::vector<std::size_t> pieces_;
  /// How far through its piece each sample lies; no value if it is censored.
  std::vector<double> shares_;
  std::vector<std::size_t> unassayed_;
  std::vector<double> lowerBounds_;
  CensoredScores censored_;

  std::array<std::vector<double>, kBatch> edges_;
  std::vector<Floats> scores_;
  /// A column of ones, then the regressors, each standardised by its centre and deviation.
  std::vector<std::vector<Floats>> design_;
  std::vector<Floats> centres_;
  std::vector<Floats> inverseDeviations_;
  std::vector<Floats> coefficients_;
};

}  // namespace orestat
