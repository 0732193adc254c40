#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "geostat/gaussian/normal_scores.h"

namespace orestat {

/// The family of histograms that a variable's scores are drawn under.
///
/// The sorted values are cut into pieces. Within a piece the score is linear in a shifted logarithm
/// of the value, so a histogram is fixed by the scores at the pieces' edges. A value that many
/// samples share, such as zero or a detection limit, is a piece of its own. Their scores are
/// censored: they lie somewhere within it, and anywhere beyond it if it is the first or the last.
class HistogramPieces {
 public:
  struct Piece {
    double lowest;
    double highest;
    std::size_t count;
    [[nodiscard]] bool isTie() const { return lowest == highest; }
  };

  /// At least two of the values differ. No value is ever simulated above `ceiling`, nor below 0
  /// unless a sample is.
  HistogramPieces(std::vector<double> values, double ceiling);

  [[nodiscard]] const std::vector<Piece>& pieces() const { return pieces_; }
  [[nodiscard]] std::size_t pieceOf(double value) const;
  /// How far through its piece a value that is not a tie lies, from 0 to 1.
  [[nodiscard]] double shareOfPiece(double value) const;
  /// A piece's width in the shifted logarithm.
  [[nodiscard]] double logWidth(std::size_t piece) const;
  /// The edges that give each piece its share of the samples. There is one more than the pieces.
  [[nodiscard]] std::vector<double> plainEdges() const;
  /// The histogram with these edges. Beyond the outer samples, values go on in a straight line,
  /// since a logarithm's tail would overstate the metal.
  [[nodiscard]] ScoreTable tableFor(std::span<const double> edges) const;

 private:
  /// sign * ln(sign * (value - origin)), where the sign is that of the skew.
  struct Logarithm {
    double sign = 1;
    double origin = 0;
    [[nodiscard]] double of(double value) const { return sign * std::log(sign * (value - origin)); }
    [[nodiscard]] double inverse(double t) const { return origin + sign * std::exp(sign * t); }
  };

  void addStretch(std::span<const double> sorted, std::size_t samplesPerPiece, bool isTop);
  void chooseLogarithm(const std::vector<double>& sorted);
  [[nodiscard]] double tailSlope(std::size_t piece, double end,
                                 std::span<const double> edges) const;

  std::vector<Piece> pieces_;
  Logarithm logarithm_;
  double floor_;
  double ceiling_;
};

}  // namespace orestat
